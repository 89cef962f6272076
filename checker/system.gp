\\ Checks certificates from `pellsweep system` and `pellsweep extend`, in PARI/GP 2.15 or later:
\\
\\     CERTIFICATE=FILE gp -q -f checker/system.gp
\\
\\ The last line "accepted: N" means that each question in the file has just the solutions listed, or
\\ infinitely many if its verdict says so. Look for that line: gp also exits with 0 if it cannot find
\\ this script. Names and lemmas follow docs/systems-proof.md. Every prime is proved, nothing assumes GRH,
\\ and the certificate is parsed as words and digits, never evaluated.
default(recover, 0);
default(factor_proven, 1);
default(debugmem, 0);
default(parisizemax, 2^31);
LONGEST_PERIOD = 10^7;

demand(holds, claim) = if (!holds, error("it is not so that ", claim));
distance(r) = abs(r - round(r));
whole(r) = denominator(r) == 1;

\\ ---- Reading. A certificate is a vector of lines, and a line is a vector of words. ----------

\\ A line as its words. A reader must see nothing in it that the checker does not.
plain_words(text, number) =
{
  my(codes = [if (c == 9, 32, c) | c <- Vec(Vecsmall(text))]);
  if (#codes && codes[#codes] == 13, codes[#codes] = 32);
  demand(!#[c | c <- codes, c < 32 || c > 126], Str("line ", number, " is printable ASCII"));
  [word | word <- strsplit(strchr(codes), " "), word != ""];
}

\\ gp drops the rest of a line at a NUL byte, so a POSIX shell, where there is one, looks for those.
has_nul() = #externstr("if [ -f \"$CERTIFICATE\" ]; then LC_ALL=C tr -cd '\\000' < \"$CERTIFICATE\" | tr '\\000' x | head -c 1; fi");

integer(word) =
{
  my(c = Vec(Vecsmall(word)), minus = c[1] == 45, d = [k - 48 | k <- c[1 + minus .. #c]]);
  demand(#d && vecmin(d) >= 0 && vecmax(d) <= 9 && (d[1] || word == "0"), Str("'", word, "' is an integer"));
  (-1)^minus * fromdigits(d);
}

\\ Runs a check on these lines. It must read them all, so that none can say what is not checked.
reading(some, checked) =
{
  local(cert = some, is_read = vector(#some));
  my(once = [line | line <- cert, line[1] != "equation"]);
  demand(#Set(once) == #once, "no line is given twice");
  my(result = checked());
  for (n = 1, #cert, demand(is_read[n], Str("the line '", strjoin(cert[n], " "), "' belongs here")));
  result;
}

\\ The rest of each line that starts with these words.
starting(start) =
{
  my(places = [n | n <- [1 .. #cert], #cert[n] >= #start && cert[n][1 .. #start] == start]);
  foreach (places, n, is_read[n] = 1);
  [cert[n][#start + 1 .. #cert[n]] | n <- places];
}

lines(key) = starting([key]);
numbers(words, size) = demand(#words == size, Str(words, " are ", size, " numbers")); apply(integer, words);
rows(key, size) = [numbers(words, size) | words <- lines(key)];
rows_of(i, key, size) = [numbers(words, size) | words <- starting([key, Str(i)])];
single(found, key) = demand(#found == 1, Str("there is one line '", key, "'")); found[1];
number(key) = single(rows(key, 1), key)[1];

\\ ---- One equation e = [A, D, C, E, F]: A*x^2 + D*x + C*y^2 + E*y + F = 0. -------------------

\\ The whole roots of A*t^2 + D*t + F. If every t is one, 0 stands for them all.
roots(A, D, F) =
{
  my(r);
  Set(select(whole, if (A, if (issquare(D^2 - 4*A*F, &r), [r - D, -r - D] / (2*A), []), D, [-F / D], F, [], [0])));
}

own(e, x) = [y | y <- roots(e[3], e[4], e[1]*x^2 + e[2]*x + e[5]), e[4] || y >= 0];
is_free(e) = !e[3] && !e[4];

\\ [a, b, c, u, v, u', v'] for a*X^2 + b*Y^2 = c with X = u*x + v and Y = u'*y + v'.
conic(e) =
{
  my(s = e[2] / (2*e[1]), t = e[4] / (2*e[3]), u = denominator(s), w = denominator(t));
  my(f = [e[1] / u^2, e[3] / w^2, e[1]*s^2 + e[3]*t^2 - e[5]]);
  concat(f / content(f) * sign(f[1]), [u, u*s, w, w*t]);
}

shape(e) =
{
  if (is_free(e), return(if (e, "few", "graph")));
  if (!e[3], return("graph"));
  if (!e[1], return(if (e[2], "parabola", #own(e, 0), "graph", "few")));
  my([a, b, c] = conic(e));
  if (!c, if (issquare(-a*b), "graph", "few"), b > 0 || issquare(-a*b), "finite", "pell");
}

\\ [a, b, c, k, k'] with c prime to a*b, for the unknowns X/k and Y/k'.
normal_form(e) =
{
  my([a, b, c] = conic(e), k = 1, l = 1);
  foreach (factor(gcd(c, a*b))[, 1], p,
    while (c % p == 0 && a*b % p == 0,
      if (a % p, a *= p; b /= p; k *= p, b % p, a /= p; b *= p; l *= p, a /= p; b /= p);
      c /= p));
  [a, b, c, k, l];
}

\\ Every solution of a normal form, up to signs and units.
points(f) = if (gcd(f[1], f[2]) > 1 || (f[2] > 0 && f[3] < 0), [], qfbsolve(Qfb(f[1], 0, f[2]), f[3], 3));
x_values(e, X) = my(q = conic(e)); select(whole, [X - q[5], -X - q[5]] / q[4]);
flat(lists) = if (#lists, Set(concat(lists)), []);

\\ Every x of an equation that has finitely many, and perhaps more.
finite_values(e) =
{
  if (shape(e) == "few", return(if (is_free(e), roots(e[1], e[2], e[5]), e[1], x_values(e, 0), [])));
  demand(shape(e) == "finite", "the equation has finitely many solutions");
  my(f = normal_form(e), [a, b, c, k] = f);
  \\ Both coordinates of a point, since a unit of a circle exchanges them.
  my(sizes = if (b > 0, flat(points(f)), [(t + a*c/t) / (2*a) | t <- sqrtint(a) * divisors(c)]));
  flat([x_values(e, k*X) | X <- sizes]);
}

\\ ---- Classes -------------------------------------------------------------------------------

\\ [t, w] with t^2 - d*w^2 = 1, from the continued fraction of sqrt(d). quadunit would factor d.
least_solution(d) =
{
  my(root = sqrtint(d), P = 0, Q = 1, steps = List());
  until (Q == 1 && #steps % 2 == 0,
    my(a = (P + root) \ Q);
    listput(~steps, [a, 1; 1, 0]);
    P = a*Q - P;
    Q = (d - P^2) / Q);
  vecprod(Vec(steps))[, 1]~;
}

times(f, p, unit) = [p[1]*unit[1] - f[2]*p[2]*unit[2], p[2]*unit[1] + f[1]*p[1]*unit[2]];
first_of_class(f, p, unit) = my(q); while (vecmin(q = times(f, p, [unit[1], -unit[2]])) >= 0, p = q); p;

\\ [normal form, unit, classes] of a Pell equation.
orbits_of(e) =
{
  my(f = normal_form(e), u = least_solution(-f[1]*f[2]));
  my(first = [first_of_class(f, abs(p), u) | p <- points(f)]);
  [f, u, Set(concat(first, [first_of_class(f, abs(times(f, [p[1], -p[2]], u)), u) | p <- first]))];
}

\\ Those of equation i, found here and compared with the certificate.
orbits(i) =
{
  demand(shape(E[i]) == "pell", Str("equation ", i, " is a Pell equation"));
  my([f, u, classes] = orbits_of(E[i]));
  demand(rows_of(i, "form", 5) == [f], Str("the form of equation ", i, " is right"));
  demand(rows_of(i, "unit", 2) == [u], Str("the unit of equation ", i, " is right"));
  demand(rows_of(i, "class", 2) == classes, Str("the classes of equation ", i, " are all there"));
  [f, u, classes];
}

solutions_at(xs) =
{
  xs = [x | x <- xs, x >= 0 || E[1][2] || E[2][2]];
  Set([[x, y, z] | x <- xs; y <- own(E[1], x); z <- own(E[2], x)]);
}

\\ The solutions up to the certificate's bound, which must be at least `needed`.
search(i, o, needed) =
{
  my([f, unit, classes] = o, q = conic(E[i]), bound = number("bound"), xs = List());
  demand(bound >= needed, "the bound is proved");
  foreach (classes, p,
    while (f[4]*p[1] <= q[4]*bound + abs(q[5]), listput(~xs, x_values(E[i], f[4]*p[1])); p = times(f, p, unit)));
  solutions_at([x | x <- flat(Vec(xs)), abs(x) <= bound]);
}

\\ ---- Two Pell equations --------------------------------------------------------------------

centre(e) = -e[2] / (2*e[1]);
nu(e) = my(q = conic(e)); q[3] / (4*q[4]^2*q[1]);
K() = 8*ceil(vecmax([abs(centre(e)) | e <- E])) + 16*vecsum([ceil(abs(nu(e))) | e <- E]);
d1_d2() = vecprod([q[1]*q[2] | q <- apply(conic, E)]);
both_pell() = apply(shape, E) == ["pell", "pell"];
is_proportional() = centre(E[1]) == centre(E[2]) && nu(E[1]) == nu(E[2]);

is_ambiguous(o, i) =
{
  my([a, b, c] = o[1], [X, Y] = o[3][i], root = quadgen(-4*a*b), theta = (a*X + Y*root)^2 / (a*abs(c)));
  #[j | j <- [0 .. 5], theta^3 == (o[2][1] + o[2][2]*root)^j];
}

\\ Lemmas D, E and F. A real here is far more precise than the margin of 2^-100 that its inequality
\\ must keep, since no error is multiplied by more than M * 2^bits.
reduced_bound(O) =
{
  my(M = number("exponents"), R = rows("reduction", 5), bits = vecmax(concat(0, [r[5] | r <- R])));
  demand(vecsort([r[1..2] | r <- R]) == [[i, j] | i <- [1 .. #O[1][3]]; j <- [1 .. #O[2][3]]], "every pair of classes is reduced once");
  demand(M > 0 && bits + exponent(M) < 10^5, "the precision is within reason");
  localbitprec(bits + exponent(M) + 256);
  my(margin = 1 + 2^-100, L = [log(o[2][1] + o[2][2]*sqrt(-o[1][1]*o[1][2])) | o <- O], mu = L[1] / L[2]);
  my(H = log(K() * prod(i = 1, 2, my(q = conic(E[i])); 16*q[4]^2*q[1]*ceil(abs(nu(E[i])))*O[i][2][1]^2)));
  my(C = 1.4 * 30^6 * 3^4.5 * 4^2 * (1 + log(4)) * (2*L[1]) * (2*L[2]) * (2*H));
  demand(M > margin * (2*H + C*(1 + log(M))), "Matveev's bound holds");
  my(P = vector(2, i, my([a, b, c, k] = O[i][1]); [log((p[1] + p[2]*sqrt(-b/a)) * k / conic(E[i])[4]) | p <- O[i][3]]));
  foreach (R, r,
    my([i, j, terms, q, b] = r, claim = Str("the reduction of classes ", i, " and ", j, " holds"));
    demand(q > 0 && b > 0 && (terms == 2 || terms == 3), claim);
    if (terms == 2,
      demand(abs(nu(E[1])) == abs(nu(E[2])) && is_ambiguous(O[1], i) && is_ambiguous(O[2], j), "the logarithms are dependent");
      demand(12*q <= 2^b && q >= 6*M && gcd(q, round(q*mu)) == 1 && 12*M*distance(q*mu) * margin < 1, claim),
      demand(q < 2^b && distance(q*(P[1][i] - P[2][j]) / L[2]) - M*distance(q*mu) > margin * q / 2^b, claim)));
  K() * 2^bits;
}

\\ ---- Congruences ---------------------------------------------------------------------------

\\ Whether a graph has a point over x depends only on x modulo this.
period(e) = if (!e[3], max(abs(e[4]), 1), !e[1], 1, my(q = conic(e)); q[6] * denominator(sqrtint(-q[1]*q[2]) / q[2]));

has_periodic_solution(i, o) =
{
  my([f, unit, classes] = o, q = conic(E[i]), e = E[3 - i], steps = 0, ratio, other);
  if (shape(e) == "pell", other = conic(e); ratio = f[5] * sqrtint(d1_d2()) / (q[1]*other[2]));
  my(m = lcm(q[6], if (ratio, lcm(q[4], other[6] * denominator(ratio)), q[4] * period(e))));
  foreach (classes, first,
    my(p = first % m);
    until (p == first % m,
      demand(steps++ <= LONGEST_PERIOD, "the period is short enough to check");
      my(xs = if (#select(whole, [f[5]*p[2] - q[7], f[5]*p[2] + q[7]] / q[6]), x_values(E[i], f[4]*p[1]), []));
      foreach (xs, x,
        if (if (ratio, #select(whole, [ratio*p[2] - other[7], ratio*p[2] + other[7]] / other[6]), #own(e, x)), return(1)));
      p = times(f, p, unit % m) % m));
  0;
}

has_polynomial_solution() =
{
  my(x = 't, m = vecprod([if (shape(e) == "graph", period(e), abs(e[2])) | e <- E]));
  foreach (E, e, if (shape(e) == "parabola", x = -(e[3]*'t^2 + e[4]*'t + e[5]) / e[2]));
  demand(m <= LONGEST_PERIOD, "the period is short enough to check");
  for (t = 1, m, my(v = subst(x, 't, t)); if (whole(v) && #own(E[1], v) && #own(E[2], v), return(1)));
  0;
}

\\ ---- A system -----------------------------------------------------------------------------

\\ The true verdict. If it is complete, the solutions listed must be all.
verdict(name, i, listed) =
{
  my(shapes = Set(apply(shape, E)), free = is_free(E[1]) || is_free(E[2]), found = [], o);
  if (name == "insoluble",
    found = if (shape(E[i]) == "pell", points(normal_form(E[i])), [x | x <- finite_values(E[i]), #own(E[i], x)]);
    demand(!#found, "the equation has no solution"),
  name == "finite",
    found = solutions_at(finite_values(E[i]));
    if (free && #found, return("infinite")),
  name == "vanishing",
    demand(both_pell() && is_proportional() && !issquare(d1_d2()), "the equations are proportional in two fields");
    found = solutions_at(roots(E[1][1], E[1][2], E[1][5] - E[1][4]^2 / (4*E[1][3]))),
  name == "bounded",
    demand(shape(E[3 - i]) == "finite", "the other equation has finitely many solutions");
    found = search(i, orbits(i), abs(conic(E[3 - i])[3]) + abs(conic(E[3 - i])[5])),
  name == "one_field",
    demand(both_pell() && !is_proportional() && issquare(d1_d2()), "Lemma C applies");
    found = search(i, orbits(i), (K() * vecprod([2*q[4]*q[1] | q <- apply(conic, E)]))^2),
  name == "reduced",
    demand(both_pell() && !issquare(d1_d2()), "the fields differ");
    o = [orbits(1), orbits(2)];
    found = search(i, o[i], reduced_bound(o)),
  name == "periodic",
    o = orbits(i);
    demand(shapes == ["graph", "pell"] || (both_pell() && is_proportional() && issquare(d1_d2())), "Lemma G applies");
    if (!free && #listed + #lines("bound"), demand(listed == search(i, o, 0), "the solutions are all there"));
    if (#listed || has_periodic_solution(i, o), return("infinite")),
  name == "polynomial",
    demand(shapes == ["graph"] || shapes == ["graph", "parabola"], "Lemma G applies");
    if (#listed || has_polynomial_solution(), return("infinite")),
  demand(0, "the case is known"));
  demand(listed == found, "the solutions are all there");
  "complete";
}

\\ The same for the system E, by the certificate's case.
verdict_of_case(listed) =
{
  foreach (listed, s, for (i = 1, 2, demand(E[i] * [s[1]^2, s[1], s[i+1]^2, s[i+1], 1]~ == 0, Str(s, " is a solution"))));
  if (apply(shape, E) == ["parabola", "parabola"],
    my([e, f] = E);
    E = [[e[3], e[4], 0, e[2], e[5]], [f[2]*e[3], f[2]*e[4], -e[2]*f[3], -e[2]*f[4], f[2]*e[5] - e[2]*f[5]]];
    listed = [[s[2], s[1], s[3]] | s <- listed]);
  my(case = single(lines("case"), "case"), i = if (#case > 1, integer(case[2]), 1));
  demand(#case && #case == if (case[1] == "vanishing" || case[1] == "polynomial", 1, 2) && (i == 1 || i == 2), "the case is known");
  verdict(case[1], i, Set(listed));
}

\\ Reads the lines that both kinds of certificate have, and returns the verdict that is claimed.
claimed(kind) =
{
  demand(cert[1] == ["pellsweep-certificate", kind, "1"], "it starts with 'pellsweep-certificate system 1', or with 'question' for 'system'");
  is_read[1] = 1;
  my(claim = single(lines("verdict"), "verdict"));
  \\ gp tries these first whenever it factors.
  removeprimes(addprimes());
  foreach (rows("prime", 1), p, demand(isprime(p[1]), Str(p[1], " is a prime")); addprimes(p));
  demand(claim != ["undecided"], "the system was decided");
  demand(claim == ["complete"] || claim == ["infinite"], "the verdict is known");
  claim[1];
}

summary(title, claim, listed) = Str(title, ": ", claim, if (claim == "complete", Str(", ", listed), ""));

\\ For the elements of a tuple and then its n, where the first letter squared is a*d + n.
extensions(tuple, claim, listed) =
{
  my(a = tuple[1], n = tuple[#tuple], ds = [d | d <- [(s[1]^2 - n) / a | s <- listed], whole(d) && d > 0]);
  demand(claim == "complete" && rows("extension", 1) == [[d] | d <- ds], "the extensions are all there");
  summary(Str(tuple[^#tuple], " with n = ", n), claim, Str("d in ", ds));
}

written(e, y) = Str(e[1]*'x^2 + e[2]*'x, " = ", -e[3]*y^2 - e[4]*y - e[5]);

check_system() =
{
  my(claim = claimed("system"), listed = rows("solution", 3), triple = rows("triple", 4), result);
  E = rows("equation", 5);
  demand(#E == 2, "there are two equations");
  if (#triple,
    my([a, b, c, n] = single(triple, "triple"));
    demand(a > 0 && E == [[t, 0, -a, 0, n*(a - t)] | t <- [b, c]], "the equations are the triple's");
    result = extensions(triple[1], claim, listed),
    result = summary(Str(written(E[1], 'y), ", ", written(E[2], 'z)), claim, listed));
  demand(claim == verdict_of_case(listed), "the verdict is right");
  result;
}

\\ ---- Links. Values are a vector with an entry for each letter: the letter itself if it is open. ----

ALPHABET = ['x1, 'x2, 'x3, 'x4, 'x5, 'x6, 'x7, 'x8, 'x9, 'x10, 'x11, 'x12, 'x13];
pick(all, i) = demand(i >= 1 && i <= #all, Str(i, " is in range")); all[i];
places(p) = [i | i <- [1 .. #LETTERS], poldegree(p, LETTERS[i]) > 0];
at(p, values) = simplify(substvec(p, LETTERS, values));
coefficient(p, u, i, v, j) = simplify(polcoef(polcoef(p, i, u), j, v));
is_multiple(p, q) = p && q && setsearch(["t_FRAC", "t_INT"], type(simplify(p / q)));
factors(p) = if (#places(p), [f | f <- factor(p)[, 1]~, #places(f)], []);
distinct(ps) = [ps[k] | k <- [1 .. #ps], !#[p | p <- ps[1 .. k - 1], is_multiple(p, ps[k])]];
joined(lists) = if (#lists, concat(lists), []);

\\ The place of a link's other letter, or 0.
other(p, i) =
{
  my(rest = setminus(places(p), [i]));
  demand(#rest < #places(p), "the link has that letter");
  if (#rest, rest[1], 0);
}

\\ Lemma H, with letter i as U: [e in U and W, the other letter in terms of those].
separated(p, i) =
{
  my(j = other(p, i), u = LETTERS[i], v = if (j, LETTERS[j], 'W), B = coefficient(p, u, 1, v, 1), C = coefficient(p, u, 0, v, 2));
  demand(C || !B, "the other letter is squared");
  my(y = if (B, (gcd(2*C, B) * sign(C) * 'W - B*'U) / (2*C), 'W), q = substvec(p, [u, v], ['U, y]));
  my(e = [coefficient(q, 'U, k[1], 'W, k[2]) | k <- [[2, 0], [1, 0], [0, 2], [0, 1], [0, 0]]]);
  [e * denominator(e), y];
}

\\ Every value of letter i on a link that has finitely many, and perhaps more.
few_values(p, i) =
{
  my(j = other(p, i), c = (k, l) -> coefficient(p, LETTERS[i], k, LETTERS[j], l));
  if (j && c(1, 1) && !c(2, 0) && !c(0, 2),
    my(right = c(1, 0)*c(0, 1) - c(1, 1)*c(0, 0));
    demand(right, "the equation has finitely many solutions");
    return(select(whole, [(s*t - c(0, 1)) / c(1, 1) | t <- divisors(right); s <- [1, -1]])));
  my(e = separated(p, i)[1]);
  if (shape(e) != "pell", return(finite_values(e)));
  demand(!#points(normal_form(e)), "the equation has no solution");
  [];
}

\\ Each way to go on from these values, while some link has just one open letter.
spread(given, values) =
{
  my(rest = [at(p, values) | p <- given]);
  if (#[q | q <- rest, q && !#places(q)], return([]));
  foreach (rest, q, if (#places(q) == 1,
    my(i = places(q)[1], c = k -> simplify(polcoef(q, k, LETTERS[i])));
    return(with_values(given, [values], i, roots(c(2), c(1), c(0))))));
  [values];
}

with_values(given, all, i, xs) =
{
  my(put = (values, x) -> values[i] = x; spread(given, values));
  joined([if (type(values[i]) == "t_INT", [values], joined([put(values, x) | x <- xs])) | values <- all]);
}

\\ Cuts each letter's residues down to those that every link allows.
fails_modulo(given, m) =
{
  demand(m >= 2 && m <= 1000, "the modulus is within reason");
  my(left = vector(#LETTERS, i, [0 .. m - 1]), before);
  until (left == before,
    before = left;
    foreach (given, p, foreach (places(p), i,
      my(j = other(p, i), has_partner = x -> my(q = subst(p, LETTERS[i], x));
        if (j, foreach (left[j], y, if (simplify(subst(q, LETTERS[j], y)) % m == 0, return(1))); 0, simplify(q) % m == 0));
      left[i] = select(has_partner, left[i]);
      if (!#left[i], return(1)))));
  0;
}

\\ ---- Curves. Values are polynomials in U, or in U and W. A demand is [polynomial, its allowed signs]. ----

SIGNS = Map(["<", [-1]; "<=", [-1, 0]; ">", [1]; ">=", [0, 1]; "!=", [-1, 1]]);
on(p, point) = simplify(substvec(p, ['U, 'W], point));
meets(demands, point) = !#[d | d <- demands, !setsearch(d[2], sign(on(d[1], point)))];
is_whole(values) = denominator(values, 1) == 1;
leading(p) = sign(simplify(pollead(p, 'U)));
root_bound(p) = if (p, ceil(vecmax(abs(Vec(p))) / abs(pollead(p))) + 2, 0);

note(values) = if (#joined(apply(places, values)), INFINITE = 1, listput(~FOUND, values));

\\ The progressions of U on which a polynomial is whole.
where_whole(p) =
{
  my(m = denominator(p, 1), [c0, c1] = [polcoef(m*p, k, 'U) | k <- [0, 1]]);
  if (m == 1, return(['U]));
  if (poldegree(p, 'U) == 1, return(if (gcd(c1, m) == 1, [lift(Mod(-c0, m) / c1) + m*'U], [])));
  demand(m <= LONGEST_PERIOD, "the period is short enough to check");
  my(found = List());
  for (k = 0, m - 1, if (whole(subst(p, 'U, k)), listput(~found, k + m*'U)));
  Vec(found);
}

\\ Lemma J. Sturm's theorem finds the intervals in which no demand changes.
along_progressions(values, demands) =
{
  my(steps = ['U]);
  foreach (values, p, if (!#places(p),
    steps = joined([[subst(line, 'U, inner) | inner <- where_whole(on(p, [line, 0]))] | line <- steps])));
  foreach (steps, line,
    my(D = [[on(d[1], [line, 0]), d[2]] | d <- demands], P = [d[1] / gcd(d[1], d[1]') | d <- D, poldegree(d[1]) > 0]);
    my(R = vecmax(concat(0, apply(root_bound, P))), todo = List([[-R, R]]));
    if (meets(D, [R, 0]) || meets(D, [-R, 0]), INFINITE = 1; return);
    while (#todo,
      my([low, high] = todo[#todo], middle = (low + high) \ 2);
      listpop(~todo);
      if (low < high && #[p | p <- P, polsturm(p, [low, high])],
        listput(~todo, [low, middle]); listput(~todo, [middle + 1, high]),
      meets(D, [low, 0]),
        demand(high - low <= LONGEST_PERIOD, "the solutions are few enough to check");
        for (k = low, high, note(on(values, [subst(line, 'U, k), 0]))))));
}

\\ Lemma K. By Lemma L the fractional parts repeat once `order` of them in a row do.
along_orbits(values, demands, o) =
{
  my([f, unit, classes] = o, square = (f[3] - f[1]*'U^2) / f[2], R = 0, endless = 1, m = denominator(values, 1), steps = 0);
  my(order = 2*vecmax([max(poldegree(p, 'U), 0) + max(poldegree(p, 'W), 0) | p <- values]) + 1);
  foreach (demands, d,
    my(part = r -> simplify(sum(j = 0, max(poldegree(d[1], 'W), 0) \ 2, polcoef(d[1], 2*j + r, 'W) * square^j)));
    my(P = part(0), Q = part(1), N = simplify(P^2 - square*Q^2));
    R = max(R, root_bound(N));
    endless = endless && setsearch(d[2], leading(if (leading(N) > 0, P, Q))));
  foreach (classes, first,
    my(p = first % m, earliest = [], latest = []);
    while (endless,
      demand(steps++ <= LONGEST_PERIOD, "the period is short enough to check");
      my(parts = [frac(n) | n <- on(values, p), !#places(n)]);
      if (!parts, INFINITE = 1; return);
      if (#earliest < order,
        latest = earliest = concat(earliest, [parts]),
        latest = concat(latest[^1], [parts]); if (latest == earliest, break));
      p = times(f, p, unit % m) % m);
    p = first;
    while (p[1] < R,
      if (is_whole(on(values, p)) && meets(demands, p), note(on(values, p)));
      p = times(f, p, unit)));
}

\\ Notes the solutions among these values. o is 0, or the orbits on which U and W lie.
settle(given, values, o) =
{
  my(demands = [[at(d[1], values), d[2]] | d <- concat([[p, [0]] | p <- given], CONDITIONS)]);
  if (!meets([d | d <- demands, !#variables(d[1])], [0, 0]), return);
  my(open = Set(joined([places(d[1]) | d <- demands])), varies = #setintersect(Set(variables(values)), Set(['U, 'W])));
  if (#open == 1 && !varies, values[open[1]] = 'U; return(settle(given, values, 0)));
  demand(!#open, "the steps settle every letter");
  if (o, along_orbits(values, demands, o), varies, along_progressions(values, demands), note(values));
}

\\ Each way in which a link gives its one open letter.
follow(p, values) =
{
  my(open = [i | i <- places(p), values[i] == LETTERS[i]]);
  demand(#open == 1, "a follower has one open letter");
  my(v = LETTERS[open[1]], put = f ->
    demand(poldegree(f, v) == 1 && !#places(polcoef(f, 1, v)), "a follower gives its letter as a polynomial");
    my(more = values); more[open[1]] = at(-polcoef(f, 0, v) / polcoef(f, 1, v), values); more);
  apply(put, factors(p));
}

settle_curve(given, links, all, hint) =
{
  my(p = pick(links, pick(hint, 1)), i = pick(hint, 2), j = other(p, i), [e, y] = separated(p, i), o = 0, starts);
  if (shape(e) == "pell",
    my(q = conic(e));
    o = orbits_of(e);
    starts = [[(s*o[1][4]*'U - q[5]) / q[4], (r*o[1][5]*'W - q[7]) / q[6]] | s <- [1, -1]; r <- [1, -1]],
  shape(e) == "parabola",
    starts = [[-(e[3]*'U^2 + e[4]*'U + e[5]) / e[2], 'U]],
    demand(!e[3] && e[4], "the driver is a Pell equation, a parabola or a graph");
    starts = [['U, -(e[1]*'U^2 + e[2]*'U + e[5]) / e[4]]]);
  foreach (all, values, foreach (starts, start,
    demand(values[i] == LETTERS[i] && values[j] == LETTERS[j], "the driver's letters are open");
    my(curves = [values]);
    curves[1][i] = start[1];
    curves[1][j] = on(y, start);
    foreach (hint[3 .. #hint], k, curves = joined([follow(pick(links, k), c) | c <- curves]));
    foreach (curves, c, settle(given, c, o))));
}

\\ ---- A question ----------------------------------------------------------------------------

\\ The lines before the first with this key, and then each such line with those that follow it.
sections(some, key) =
{
  my(cuts = concat([[1], [n | n <- [1 .. #some], some[n][1] == key], [#some + 1]]));
  vector(#cuts - 1, k, some[cuts[k] .. cuts[k + 1] - 1]);
}

\\ [letter, its values] for two links that are a system with finitely many solutions.
pair_values(links) =
{
  my([j, k, i] = single(rows("pair", 3), "pair"), listed = rows("solution", 3));
  E = [separated(pick(links, n), i)[1] | n <- [j, k]];
  demand(verdict_of_case(listed) == "complete", "the pair has finitely many solutions");
  [i, Set([s*point[1] | point <- listed; s <- [1, -1]])];
}

\\ Notes the solutions of one choice, and returns which factor of each equation it takes.
check_choice(count, choices, pairs) =
{
  demand(number("choice") == count, "the choices are numbered in order");
  my(R = rows("link", 9), origins = rows("eliminant", 4), all = [LETTERS]);
  demand([r[1] | r <- R] == [1 .. #R] && [r[1] | r <- origins] == [#choices + 1 .. #R] && #R >= #choices, "the links are numbered in order");
  my(links = apply(r -> my([x, y] = [pick(LETTERS, i) | i <- r[2 .. 3]]); simplify(r[4 .. 9] * [x^2, x*y, y^2, x, y, 1]~), R));
  my(given = links[1 .. #choices], taken = vector(#given, k, [n | n <- [1 .. #choices[k]], is_multiple(given[k], choices[k][n])]));
  demand(!#[t | t <- taken, #t != 1], "each link is a factor of its equation");
  foreach (origins, r,
    my(earlier = links[1 .. r[1] - 1], res = polresultant(pick(earlier, r[2]), pick(earlier, r[3]), pick(LETTERS, r[4])));
    demand(#places(res) && (is_multiple(res, links[r[1]]) || is_multiple(res, links[r[1]]^2)), "the eliminant follows"));
  foreach (rows("few", 2), r, my(xs = few_values(pick(links, r[1]), r[2])); all = with_values(given, all, r[2], xs));
  foreach (pairs, pair, my([i, xs] = reading(pair, () -> pair_values(links))); all = with_values(given, all, i, xs));
  foreach (rows("modulus", 1), r, demand(fails_modulo(given, r[1]), Str("there is no solution modulo ", r[1])); all = []);
  my(curve = lines("curve"));
  if (#curve, settle_curve(given, links, all, apply(integer, single(curve, "curve"))), foreach (all, values, settle(given, values, 0)));
  taken;
}

\\ Triples of a coefficient and two letters, where the letter 0 is the number 1.
sum_of_terms(words) =
{
  my(n = numbers(words, #words \ 3 * 3), all = concat(1, LETTERS));
  simplify(sum(k = 1, #n / 3, n[3*k - 2] * pick(all, n[3*k - 1] + 1) * pick(all, n[3*k] + 1)));
}

check_question(blocks) =
{
  my(claim = claimed("question"), size = number("letters"), equations = List(), next_one, said = lines("condition"), tuple = lines("tuple"));
  pick(ALPHABET, size);
  [LETTERS, FOUND, INFINITE] = [ALPHABET[1 .. size], List(), 0];
  while (#(next_one = starting(["alternative", Str(#equations + 1)])), listput(~equations, apply(sum_of_terms, next_one)));
  equations = Vec(equations);
  foreach (said, words, demand(#words && mapisdefined(SIGNS, words[1]), "the relation is known"));
  CONDITIONS = [[sum_of_terms(words[^1]), mapget(SIGNS, words[1])] | words <- said];

  my(listed = rows("solution", size), result);
  foreach (concat(listed, if (claim == "infinite", rows("isolated", size), [])), s,
    demand(!#[e | e <- equations, vecprod([at(p, s) | p <- e])] && meets([[at(d[1], s), d[2]] | d <- CONDITIONS], [0, 0]), Str(s, " is a solution")));
  if (#tuple,
    my(t = numbers(single(tuple, "tuple"), size + 1), a = t[1], n = t[size + 1]);
    demand(a > 0 && !#said && equations == [[t[k]*LETTERS[1]^2 - a*LETTERS[k]^2 + n*(a - t[k])] | k <- [2 .. size]], "the equations are the tuple's");
    result = extensions(t, claim, listed),
    my(texts = concat([strjoin([Str(p, " = 0") | p <- e], " or ") | e <- equations], vector(#said, k, Str(CONDITIONS[k][1], " ", said[k][1], " 0"))));
    result = summary(strjoin(texts, ", "), claim, listed));

  my(choices = [distinct(joined(apply(factors, e))) | e <- equations, !#[p | p <- e, !p]]);
  my(taken = vector(#blocks, k, my(parts = sections(blocks[k], "pair")); reading(parts[1], () -> check_choice(k, choices, parts[^1]))));
  demand(#taken == #Set(taken) && #taken == vecprod([#c | c <- choices]), "every choice is settled once");
  demand(claim == if (INFINITE, "infinite", "complete"), "the verdict is right");
  my(all = concat(joined(equations), [d[1] | d <- CONDITIONS]));
  my(is_even = [all == [subst(p, v, -v) | p <- all] | v <- LETTERS]);
  demand(INFINITE || Set(listed) == Set([vector(size, i, if (is_even[i], abs(s[i]), s[i])) | s <- Vec(FOUND)]), "the solutions are all there");
  result;
}

check(whole_certificate) =
{
  my(n = #whole_certificate, parts = sections(whole_certificate[^n], "choice"));
  if (whole_certificate[1] == ["pellsweep-certificate", "question", "1"],
    reading(concat(parts[1], [whole_certificate[n]]), () -> check_question(parts[^1])),
    reading(whole_certificate, check_system));
}

\\ Each certificate ends with its verdict.
check_file(name) =
{
  my(file = fileopen(name), so_far = List(), count = 0, checked = 0, text);
  demand(!has_nul(), "the file is printable ASCII");
  while (type(text = filereadstr(file)) == "t_STR",
    count++;
    my(words = plain_words(text, count));
    if (#words, listput(~so_far, words));
    if (#words && words[1] == "verdict",
      iferr(print(check(Vec(so_far))), failure, error("the certificate ending at line ", count, ": ", cause(failure)));
      checked++;
      so_far = List()));
  demand(checked && !#so_far, "the file ends with a whole certificate");
  print("accepted: ", checked);
}

cause(failure) = if (errname(failure) == "e_USER", strjoin(component(failure, 1)), Str(failure));

{
  iferr(
    demand(type(getenv("CERTIFICATE")) == "t_STR", "the variable CERTIFICATE names a file");
    check_file(getenv("CERTIFICATE"));
    quit(0),
  failure, print("REJECTED: ", cause(failure)); quit(1));
}
