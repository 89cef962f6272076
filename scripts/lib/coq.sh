# shellcheck shell=bash
# What scripts/prove and scripts/check/proof share. They source provide.sh first.

# Coq cannot run from where it is unpacked, so only root can provide it.
provide_coq() {
    if lacks coq-interval && ((EUID != 0)); then
        die "install Coq and its library Interval (on Debian: coq libcoq-interval), or run this as root"
    fi
    provide coq-interval || exit 1
}

# The names in the output of Print Assumptions, in order.
assumption_names() { grep -o '^[^ ]\+' | grep -vx 'Axioms:' | LC_ALL=C sort; }

axioms_of_the_reals() {
    printf '%s\n' ClassicalDedekindReals.sig_{forall,not}_dec Classical_Prop.classic \
        FunctionalExtensionality.functional_extensionality_dep
}

# Those, Coq's machine integers, and the laws that its library states for them.
axioms_of_the_checker() {
    {
        axioms_of_the_reals
        printf 'PrimInt63.%s\n' add addc addcarryc addmuldiv compare div diveucl diveucl_21 eqb head0 int land leb \
            lor lsl lsr ltb lxor mod mul mulc sub subc subcarryc tail0
        printf 'Uint63.%s_spec\n' add addc_def addcarryc_def addmuldiv_def compare_def div diveucl_21 diveucl_def \
            head0 land leb lor lsl lsr ltb lxor mod mul mulc sub subc_def subcarryc_def tail0
        printf 'Uint63.%s\n' eqb_correct eqb_refl of_to_Z
    } | LC_ALL=C sort
}
