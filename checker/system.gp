\\ Checks certificates from `pellsweep system` and `pellsweep extend`, in PARI/GP 2.15 or later:
\\
\\     CERTIFICATE=FILE gp -q -f checker/system.gp
\\
\\ The last line "accepted: N" means that each system in the file has just the solutions listed, or
\\ infinitely many if its verdict says so. Look for that line: gp also exits with 0 if it cannot find
\\ this script. Names and lemmas follow docs/systems.md. Every prime is proved, nothing assumes GRH,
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

\\ [normal form, unit, classes] of equation i, found here and compared with the certificate.
orbits(i) =
{
  demand(shape(E[i]) == "pell", Str("equation ", i, " is a Pell equation"));
  my(f = normal_form(E[i]), u = least_solution(-f[1]*f[2]), classes = rows_of(i, "class", 2));
  my(first = [first_of_class(f, abs(p), u) | p <- points(f)]);
  first = concat(first, [first_of_class(f, abs(times(f, [p[1], -p[2]], u)), u) | p <- first]);
  demand(rows_of(i, "form", 5) == [f], Str("the form of equation ", i, " is right"));
  demand(rows_of(i, "unit", 2) == [u], Str("the unit of equation ", i, " is right"));
  demand(classes == Set(first), Str("the classes of equation ", i, " are all there"));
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

\\ ---- A certificate -------------------------------------------------------------------------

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

written(e, y) = Str(e[1]*'x^2 + e[2]*'x, " = ", -e[3]*y^2 - e[4]*y - e[5]);

check() =
{
  demand(cert[1] == ["pellsweep-certificate", "system", "1"], "it starts with 'pellsweep-certificate system 1'");
  is_read[1] = 1;
  my(claim = single(lines("verdict"), "verdict"), listed = rows("solution", 3), triple = rows("triple", 4), extensions = rows("extension", 1));
  demand(claim != ["undecided"], "the system was decided");
  E = rows("equation", 5);
  demand(#E == 2, "there are two equations");
  my(title = Str(written(E[1], 'y), ", ", written(E[2], 'z)), summary = Str(listed));
  foreach (listed, s, for (i = 1, 2, demand(E[i] * [s[1]^2, s[1], s[i+1]^2, s[i+1], 1]~ == 0, Str(s, " is a solution"))));
  if (#triple + #extensions,
    my([a, b, c, n] = single(triple, "triple"));
    demand(a > 0 && claim == ["complete"] && E == [[t, 0, -a, 0, n*(a - t)] | t <- [b, c]], "the equations are the triple's");
    my(ds = [d | d <- [(s[1]^2 - n) / a | s <- listed], whole(d) && d > 0]);
    demand(extensions == [[d] | d <- ds], "the extensions are all there");
    title = Str([a, b, c], " with n = ", n);
    summary = Str("d in ", ds));
  if (apply(shape, E) == ["parabola", "parabola"],
    my([e, f] = E);
    E = [[e[3], e[4], 0, e[2], e[5]], [f[2]*e[3], f[2]*e[4], -e[2]*f[3], -e[2]*f[4], f[2]*e[5] - e[2]*f[5]]];
    listed = [[s[2], s[1], s[3]] | s <- listed]);
  my(case = single(lines("case"), "case"), i = if (#case > 1, integer(case[2]), 1));
  demand(#case && #case == if (case[1] == "vanishing" || case[1] == "polynomial", 1, 2) && (i == 1 || i == 2), "the case is known");
  demand(claim == [verdict(case[1], i, Set(listed))], "the verdict is right");
  Str(title, ": ", claim[1], if (claim == ["complete"], Str(", ", summary), ""));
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
      iferr(print(reading(Vec(so_far), check)), failure, error("the certificate ending at line ", count, ": ", cause(failure)));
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
