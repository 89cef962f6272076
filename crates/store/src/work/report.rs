//! Receiving a report: one transaction, safe to repeat.

use std::borrow::Cow;

use sqlx::{FromRow, PgConnection};

use super::{delivery::Delivery, routine_report::RoutineReport};
use crate::{
    Error, Refusal, Result, Store,
    connection::session::{LONG, PATIENT, connected},
    tables::{
        cases,
        leases::{self, Lease, LeaseState},
        locks::{Hold, holding},
        queue,
        runs::{self, Key, Role, Run},
    },
    trust::{
        audits, findings,
        shortfalls::{self, Consequence},
        standing::{Caller, Standing, Worker},
        withdrawal::{self, Offence},
    },
};

/// What became of a report. In every case it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It stands for its range.
    Counted,
    /// It was compared with another worker's report of the range.
    Compared,
    /// It had been stored before.
    Repeated,
    /// Its range was finished by others, or its lease was taken away.
    Unused,
    /// Exact arithmetic contradicts it, and its worker is now barred.
    Refuted,
}

impl Store {
    /// Stores a report. If it comes to stand for its range and `audit` is set, or it is its
    /// worker's first, another worker will recompute it.
    pub async fn report(
        &self,
        caller: &Caller,
        delivery: &Delivery,
        audit: bool,
    ) -> Result<Outcome> {
        if delivery.is_routine() {
            let routine = RoutineReport {
                caller: caller.clone(),
                delivery: delivery.clone(),
                audit,
            };
            match self.in_batch(routine).await {
                Ok(true) => return Ok(Outcome::Counted),
                Err(error) if error.is_passing() => return Err(error),
                // One report that breaks a constraint must not keep the others out.
                Ok(false) | Err(_) => {}
            }
        }
        match connected!(self, PATIENT, Some(Hold::BEGIN_SHARED_BY_KEY), db => receive(db, Hold::Shared, caller, delivery, audit).await)
        {
            Err(Error::Contended) => {}
            outcome => return outcome,
        }
        // Taking back all that a worker has done can outlast the caller's patience. In a task of
        // its own it is finished once, and not rolled back and begun again with each repeat.
        let (store, caller, delivery) = (self.clone(), caller.clone(), delivery.clone());
        let alone = tokio::spawn(async move {
            holding!(store, Hold::Exclusive, LONG, db => receive(db, Hold::Exclusive, &caller, &delivery, audit).await)
        });
        alone
            .await
            .map_err(|error| Error::Interrupted(error.to_string()))?
    }
}

#[derive(FromRow)]
struct Answered {
    #[sqlx(flatten)]
    lease: Lease,
    /// The parameters of each confirmed finding in its range.
    found: Vec<String>,
}

async fn receive(
    db: &mut PgConnection,
    hold: Hold,
    caller: &Caller,
    delivery: &Delivery,
    audit: bool,
) -> Result<Outcome> {
    let standing = Standing::lock(db, caller).await?;
    let worker = standing.holder()?;
    let Some(Answered { lease, found }) = take_lease(db, delivery.key, worker.id).await? else {
        return expect_repeat(db, delivery.key, worker.id).await;
    };
    delivery.check_against(&lease)?;
    let intake = Intake {
        hold,
        caller,
        worker,
        lease,
        delivery,
    };
    let contradicted = intake.record_findings(db).await?;

    let found = cases::read_all(&delivery.result.workload, &found)?;
    let has_missed = found.iter().any(|case| delivery.result.rules_out(case));
    // The standing that was checked is that of the caller's version, and the run is stored under the lease's.
    let is_usable = standing.good().is_ok()
        && intake.lease.state != LeaseState::Void
        && intake.lease.solver_version == caller.solver_version;
    let outcome = match delivery
        .false_claim()
        .or(has_missed.then_some(Offence::MissedException))
    {
        Some(offence) => intake.refute(db, offence).await,
        None if is_usable => intake.put_to_use(db, audit).await,
        None => intake.set_aside(db).await,
    }?;
    findings::condemn_those_that_missed(db, &contradicted).await?;
    Ok(outcome)
}

async fn take_lease(db: &mut PgConnection, key: Key, worker: i64) -> Result<Option<Answered>> {
    let sql = "DELETE FROM private.leases WHERE key = $1 AND worker_id = $2
               RETURNING *, ARRAY(SELECT parameters::text FROM private.confirmed
                                  WHERE workload = leases.workload AND at BETWEEN first AND last) AS found";
    Ok(sqlx::query_as(sql)
        .bind(key)
        .bind(worker)
        .fetch_optional(db)
        .await?)
}

async fn expect_repeat(db: &mut PgConnection, key: Key, worker: i64) -> Result<Outcome> {
    let sql = "SELECT FROM private.reports WHERE lease_key = $1 AND worker_id = $2";
    let stored = sqlx::query(sql)
        .bind(key)
        .bind(worker)
        .fetch_optional(db)
        .await?;
    Ok(stored
        .map(|_| Outcome::Repeated)
        .ok_or(Refusal::NoSuchLease)?)
}

/// A report whose lease has been deleted, on its way into the tables.
struct Intake<'a> {
    hold: Hold,
    caller: &'a Caller,
    worker: Worker,
    lease: Lease,
    delivery: &'a Delivery,
}

impl Intake<'_> {
    fn run(&self) -> Run<'_> {
        self.delivery
            .run(&self.lease, self.caller.machine.as_deref())
    }

    /// Returns the stored runs that they contradict.
    async fn record_findings(&self, db: &mut PgConnection) -> Result<Vec<i64>> {
        let Delivery {
            result, confirmed, ..
        } = self.delivery;
        if result.findings.is_empty() {
            return Ok(Vec::new());
        }
        self.hold.expect_exclusive()?;
        let before = findings::exceptions_in(db, &self.lease).await?;
        let claims = result.findings.iter().zip(confirmed.iter().copied());
        let contradicted = findings::record(db, &result.workload, claims, self.worker.id).await?;
        findings::pause_at_the_limit(db, &self.lease, before).await?;
        Ok(contradicted)
    }

    /// Stores the run in a role that does not finish its lease's range or audit, which goes back.
    async fn store_beside(&self, db: &mut PgConnection, run: Run<'_>, role: Role) -> Result<()> {
        runs::insert(db, &[(run, role)]).await?;
        if self.lease.is_held() {
            self.lease.give_back(db, None).await?;
        }
        Ok(())
    }

    async fn set_aside(&self, db: &mut PgConnection) -> Result<Outcome> {
        self.store_beside(db, self.run(), Role::Surplus).await?;
        Ok(Outcome::Unused)
    }

    async fn refute(&self, db: &mut PgConnection, offence: Offence) -> Result<Outcome> {
        self.hold.expect_exclusive()?;
        self.store_beside(db, self.run(), Role::Refuted).await?;
        withdrawal::bar(db, self.worker.id, offence).await?;
        Ok(Outcome::Refuted)
    }

    async fn put_to_use(&self, db: &mut PgConnection, audit: bool) -> Result<Outcome> {
        let Lease {
            ref span,
            keep_bounds,
            audit_of,
            ..
        } = self.lease;
        if let Some(target) = audit_of {
            return self.compare(db, target).await;
        }
        if !self.lease.is_held() {
            match runs::counted_in(db, span).await? {
                None => self.reclaim(db).await?,
                // A late run of the very same task is evidence, above all if it disagrees.
                Some(other) if (&other.span, other.keep_bounds) == (span, keep_bounds) => {
                    return self.compare(db, other.id).await;
                }
                Some(_) => return self.set_aside(db).await,
            }
        }
        self.count(db, audit).await
    }

    /// Takes the range of a late report out of the queue, and from whoever has been given it since.
    async fn reclaim(&self, db: &mut PgConnection) -> Result<()> {
        self.hold.expect_exclusive()?;
        leases::overtake(db, &self.lease.span).await?;
        queue::take(db, &self.lease.span)
            .await?
            .then_some(())
            .ok_or(Error::Contended)
    }

    async fn count(&self, db: &mut PgConnection, audit: bool) -> Result<Outcome> {
        let Worker {
            id,
            on_probation,
            mut recent,
        } = self.worker;
        let run = self.run();
        runs::insert(
            db,
            &[(
                run,
                Role::Counted {
                    audit: audit || on_probation,
                },
            )],
        )
        .await?;
        match recent.add(run.evidence) {
            None => {}
            Some(Consequence::StartAfresh) => shortfalls::start_afresh(db, &[id]).await?,
            Some(Consequence::AuditThis) => self.force_audits(db, false).await?,
            Some(Consequence::AuditRecent) => {
                self.force_audits(db, true).await?;
                shortfalls::start_afresh(db, &[id]).await?;
            }
        }
        Ok(Outcome::Counted)
    }

    async fn force_audits(&self, db: &mut PgConnection, recent_too: bool) -> Result<()> {
        self.hold.expect_exclusive()?;
        let short = shortfalls::mark(db, self.worker.id, self.lease.key, recent_too).await?;
        tracing::warn!(
            worker = self.caller.name,
            ranges = short.len(),
            "too few near misses: forcing audits"
        );
        withdrawal::settle(db, short.into_iter().collect()).await
    }

    async fn compare(&self, db: &mut PgConnection, target: i64) -> Result<Outcome> {
        let Some(is_imported) = audits::admit(db, target, self.worker.id).await? else {
            return self.set_aside(db).await;
        };
        let machine = match &self.caller.machine {
            Some(machine) => Some(audits::earlier_name(db, target, machine).await?),
            None => None,
        };
        let mut delivery = Cow::Borrowed(self.delivery);
        if is_imported && delivery.result.largest.is_some() {
            delivery.to_mut().result.round_as_in_a_file();
        }
        let run = delivery.run(&self.lease, machine.as_deref());
        // If the runs disagree, the next worker must find the audit free.
        self.store_beside(db, run, Role::Audit(target)).await?;
        match self.hold {
            Hold::Shared => audits::judge(db, Hold::Shared, target).await.map(drop),
            Hold::Exclusive => withdrawal::settle(db, [target].into()).await,
        }?;
        Ok(Outcome::Compared)
    }
}
