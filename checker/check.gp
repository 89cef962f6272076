\\ Checks certificates from `pellsweep solve B --certificate FILE`, in PARI/GP 2.15 or later:
\\
\\     CERTIFICATE=FILE gp -q -f checker/check.gp
\\
\\ The last line "accepted: N" means that, for each b in the file and every a >= 2, the system
\\ x^2 - a*y^2 = 1, z^2 - b*x^2 = 1 has at most one solution. Look for that line: gp also exits with
\\ 0 if it cannot find this script. Names follow docs/mathematics.md.
\\ Nothing here assumes GRH, and the certificate is parsed as words and digits, never evaluated.
\\
\\     NEAR_MISSES=FILE gp -q -f checker/check.gp
\\
\\ recomputes instead each near miss that a results file lists, as docs/near-misses.md defines them.

\\ Precision. An input has at most DIGITS digits, and reals carry 600. No formula multiplies a
\\ rounding error by more than 10^250, so each real is good to far better than MARGIN, and an
\\ inequality counts only if it holds by MARGIN. All else is exact.
default(recover, 0);
default(realprecision, 600);
DIGITS = 100;
MARGIN = 10^-250;
below(x, y) = x + MARGIN < y;

demand(holds, claim) = if (!holds, error("it is not so that ", claim));
distance(r) = abs(r - round(r));
T(k, x) = polchebyshev(k, 1, x);

\\ ---- Reading -------------------------------------------------------------------------------

natural(word, longest = DIGITS) =
{
  my(d = [c - 48 | c <- Vec(Vecsmall(word))]);
  demand(#d && #d <= longest && vecmin(d) >= 0 && vecmax(d) <= 9, Str("'", word, "' is a number"));
  fromdigits(d);
}

decimal(word) =
{
  my(part = strsplit(word, "."));
  demand(#part == 2, Str("'", word, "' is a decimal"));
  natural(part[1]) + natural(part[2]) / 10^#part[2];
}

\\ A JSON number such as 2.18e-8.
scientific(word) =
{
  my(part = strsplit(strjoin(strsplit(word, "E"), "e"), "e-"));
  my(mantissa = if (#strsplit(part[1], ".") > 1, decimal(part[1]), natural(part[1])));
  demand(#part <= 2, Str("'", word, "' is a closeness"));
  mantissa / 10^if (#part == 2, natural(part[2], 3), 0);
}

\\ The runs of characters in the text that are wanted(code).
words(text, wanted) =
{
  my(spaced = strchr([if (wanted(c), c, 32) | c <- Vec(Vecsmall(text))]));
  [word | word <- strsplit(spaced, " "), word != ""];
}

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

\\ A certificate is a vector of lines, and a line is a vector of words.
lines(cert, key) = [line | line <- cert, line[1] == key];
field(cert, key) =
{
  my(found = lines(cert, key));
  demand(#found == 1 && #found[1] == 2, Str("there is one line '", key, " VALUE'"));
  found[1][2];
}

\\ ---- The least solution --------------------------------------------------------------------

\\ [x, z] for the least solution epsilon, from the convergents z/x of sqrt(b).
\\ It returns 0 if z passes 10^310 first, and then log epsilon > LARGE.
LARGE = 700;
least_solution(b) =
{
  my(root = sqrtint(b), p = 0, q = 1, a, now = [0, 1], before = [1, 0]);
  while (now[2] < 10^310,
    a = (root + p) \ q;
    [now, before] = [a*now + before, now];
    if (now[2]^2 - b*now[1]^2 == 1, return(now));
    p = a*q - p;
    q = (b - p^2) / q);
  0;
}

\\ [f, d]: a form f on the principal cycle of discriminant 4b, and its distance d, just past the
\\ target. Squaring doubles a distance, so this takes about log(target) steps (Shanks).
form_past(b, target) =
{
  my(root = sqrtint(b), f = [Qfb(1, 2*root, root^2 - b), 0.]);
  if (target > 400, f = form_past(b, target/2 - 100); f = qfbcomp(f, f));
  while (f[2] < target, f = qfbred(f, 1));
  f;
}

\\ The form x^2 + ... comes round exactly at the multiples of log epsilon. So this returns such a
\\ multiple, to full precision. The claim only steers the search.
multiple_of_log_epsilon(b, claim) =
{
  demand(claim > LARGE && claim < 10^15, "log_epsilon is the logarithm of a unit");
  my(f = form_past(b, claim - 10^-30));
  demand(Vec(f[1])[1] == 1, "log_epsilon is the logarithm of a unit");
  f[2];
}

\\ [n, x, z] for each power epsilon^n = z + x*sqrt(b) that is wanted(n, x) and has x >= 2.
solutions(b, least, wanted) =
{
  my(found = List(), n = 1, x = least[1], z = least[2]);
  while (wanted(n, x),
    if (x >= 2, listput(~found, [n, x, z]));
    [n, x, z] = [n + 1, x*least[2] + z*least[1], z*least[2] + b*x*least[1]]);
  Vec(found);
}

\\ ---- Bounds --------------------------------------------------------------------------------

\\ Inequality (2) fails at m. Its right side is concave and starts above m, so it then fails for
\\ every larger m too.
matveev_excludes(m, b, log_unit) = m >= 1 && below(matveev_factor(m, b) * log_unit + 0.195, m);
matveev_factor(m, b) =
{
  my(e = exp(1), c_mat = 45 * 4^9 * e^4 * (26.25 + log(16*log(4*e))), w = 6*e*log(6*e));
  64 * c_mat * log(b) * log(w*(m + log(b)));
}

\\ Baker-Davenport: |n*mu + tau - m| < c*exp(-r*n) with 0 <= n <= N forces n <= bound.
check_reduction(q, bound, mu, tau, c, r, N) =
{
  my(e0 = distance(q*tau) - N*distance(q*mu));
  demand(q >= 1 && e0 > 10^-20, Str("q = ", q, " gives e0 > 0"));
  demand(below(log(q*c/e0) / r, bound + 1), Str("q = ", q, " gives the bound ", bound));
  demand(bound <= 10^4, "the bound is small enough to search");
}

\\ [q_k, A] for the first convergent of mu with q_k >= least. Both ends of an interval round mu
\\ are expanded exactly, and must agree that far and further.
convergent(mu, least) =
{
  my(middle = round(mu / MARGIN), q = [0, 1], k = 1);
  my(low = contfrac((middle - 2) * MARGIN), high = contfrac((middle + 2) * MARGIN));
  while (q[2] < least && k + 1 < min(#low, #high), k++; q = [q[2], low[k]*q[2] + q[1]]);
  demand(q[2] >= least && low[1..k] == high[1..k], "the continued fraction is certain");
  [q[2], vecmax(low[2..k])];
}

\\ The least t with x = T_l(t) for some l. Such a t has 2t - 1 < (2x)^(1/l) < 2t.
least_base(x) =
{
  forstep (l = logint(2*x, 3), 2, -1,
    my(t = (sqrtnint(2*x, l) + 1) \ 2);
    if (T(l, t) == x, return(t)));
  x;
}

\\ ---- The two methods -----------------------------------------------------------------------

\\ The certificate must list exactly the candidates found here. Lemma 1 settles some, and
\\ rule_out(n, x, z, t, q, bound) must settle the others.
check_candidates(cert, b, candidates, rule_out) =
{
  my(listed = lines(cert, "candidate"));
  demand(#listed == #candidates, Str("all ", #candidates, " candidates are listed, and no other"));
  for (i = 1, #listed,
    my(line = listed[i], [n, x, z] = candidates[i]);
    demand(#line >= 5 && apply(natural, line[2..4]) == [n, x, z], Str("x = ", x, " is listed"));
    if (issquare(b*(x^2 - 1)), demand(line[5..#line] == ["one-field"], Str("x = ", x, " is in one field")); next);
    demand(#line == 8 && line[5] == "reduced", Str("x = ", x, " is reduced"));
    rule_out(n, x, z, natural(line[6]), natural(line[7]), natural(line[8])));
}

NARROW = 9*10^18;
check_gap(cert, b, least) =
{
  \\ The gap theorem for this b. First k < K, as log E < log(2k(b + 1))/2.
  my(K = if (b <= NARROW, 2^57, 2^58));
  demand(matveev_excludes(K, b, log(2*K*(b + 1)) / 2), Str("k < ", K));
  \\ Then 4x^2 <= k + j < k*(log E + log gamma)/log E + 1, and (2) bounds k/log E. The bound on
  \\ 4x^2 grows more slowly than x^2, so once it fails it fails for good.
  demand(below(matveev_factor(K, b) * (log(b + 1)/2 + 2*log(2^29)) + 2, 4*2^56), "x < 2^28");
  my(rule_out = (n, x, z, t, q, bound) ->
    my(log_E = log(z + x*sqrt(b)), log_gamma = acosh(x));
    demand(t == x, Str("t = ", t, " is x = ", x));
    check_reduction(q, bound, log_gamma/log_E, log(b)/2/log_E, 1.5/log_E, 2*log_gamma, K);
    for (k = 2, bound, demand(!issquare(b*T(k, x)^2 + 1), Str("T_", k, "(", x, ") fails"))));
  check_candidates(cert, b, if (least, solutions(b, least, (n, x) -> x < 2^28), []), rule_out);
}

\\ With a least solution, L = log epsilon. Without one, L = k * log epsilon for an unknown
\\ k < L/LARGE. Then Q*log(sqrt b)/log(epsilon) = Q*k*log(sqrt b)/L, so step 2 goes through with
\\ Q*k for Q, and with LARGE wherever log epsilon must be bounded from below.
check_paper(cert, b, least, L) =
{
  my([c_m, c_n1, c_n2] = [natural(field(cert, key)) | key <- ["c_m", "c_n1", "c_n2"]]);
  my(low = if (least, L, LARGE), most_k = if (least, 1, ceil(L/LARGE)));
  my(c1 = 1 + 1/(4*b) + exp(-low)/(2*b), C = c1^2*b + c1);
  demand(matveev_excludes(c_m, b, L), Str("m < c_m = ", c_m));

  my([q_k, A] = convergent(log(b)/2/L, c_m*most_k));
  demand(below(log(q_k * c_m*C/low * (2 + A)) / (2*low), c_n1 + 1), Str("n1 <= c_n1 = ", c_n1));
  demand(c_n1 <= if (least, 10^3, 0), "c_n1 is small enough to list the candidates");

  my(rule_out = (n, x, z, t, q, bound) ->
    demand(t == least_base(x), Str("t = ", t, " is the least base of x = ", x));
    my(log_eta = acosh(t), N = (c_m*log_eta + log(c1*sqrt(b))) / L);
    check_reduction(q, bound, L/log_eta, -log(b)/2/log_eta, C/log_eta, 2*L, N);
    demand(bound <= c_n2, Str("n2 <= c_n2 = ", c_n2));
    foreach (solutions(b, least, (n2, x2) -> n2 <= bound), larger,
      demand(larger[1] <= n || !issquare((x^2 - 1)*(larger[2]^2 - 1)),
             Str("x = ", x, " and x = ", larger[2], " share no a"))));
  my(wanted = (n, x) -> n <= c_n1 || (n == 1 && x^2 <= b + 1));
  check_candidates(cert, b, if (least, solutions(b, least, wanted), []), rule_out);
}

check(cert) =
{
  demand(cert[1] == ["pellsweep-certificate", "1"], "this is a certificate of version 1");
  my(b = natural(field(cert, "b")), method = field(cert, "method"));
  demand(method == "paper" || method == "gap", "the method is paper or gap");
  demand(b >= 1 && b <= if (method == "gap", 10^30, NARROW), "b is within the method's limit");
  demand(field(cert, "verdict") == "settled", "the verdict is settled");
  my(keys = ["b", "method", "verdict"]);
  if (!issquare(b), keys = concat(keys, ["log_epsilon", "unit", "candidate"]));
  if (!issquare(b) && method == "paper", keys = concat(keys, ["c_m", "c_n1", "c_n2"]));
  foreach (cert[^1], line, demand(setsearch(Set(keys), line[1]), Str("the line '", strjoin(line, " "), "' belongs here")));
  if (!issquare(b),
    my(least = least_solution(b), L);
    \\ The gap method needs no log epsilon, and past NARROW a large one is not computed.
    if (b <= NARROW || #lines(cert, "log_epsilon"),
      my(claim = decimal(field(cert, "log_epsilon")));
      L = if (least, log(least[2] + least[1]*sqrt(b)), multiple_of_log_epsilon(b, claim));
      demand(abs(L - claim) < 10^-40, "log_epsilon is right"));
    demand(#lines(cert, "unit") <= 1, "no line is given twice");
    foreach (lines(cert, "unit"), line,
      demand([natural(word, 400) | word <- line[^1]] == least, "the unit is the least solution"));
    if (method == "gap", check_gap(cert, b, least), check_paper(cert, b, least, L)));
  print("b = ", b, ": settled, by the ", method, " method");
}

\\ Each certificate ends with its verdict.
check_file(name) =
{
  my(file = fileopen(name), cert = List(), number = 0, checked = 0, text);
  demand(!has_nul(), "the file is printable ASCII");
  while (type(text = filereadstr(file)) == "t_STR",
    number++;
    my(line = plain_words(text, number));
    if (#line, listput(~cert, line));
    if (#line && line[1] == "verdict",
      iferr(check(Vec(cert)), E, error("the certificate ending at line ", number, ": ", cause(E)));
      checked++;
      cert = List()));
  demand(checked && !#cert, "the file ends with a whole certificate");
  print("accepted: ", checked);
}

\\ ---- Near misses ---------------------------------------------------------------------------

check_near_miss(b, x, z, j, k, listed) =
{
  demand(x >= 2 && x < 2^28 && z >= 2^10, "2 <= x < 2^28 and z >= 2^10");
  demand(z^2 - b*x^2 == 1 && !issquare(b*(x^2 - 1)), "z^2 - b*x^2 = 1, and b*(x^2 - 1) is no square");
  my(sgn = if (k % 4 == 1, 1, -1), i = (j - 1)/4, t = (k - sgn*j) / (4*x^2));
  demand(denominator([i, t]) == 1 && t >= 1, "i is whole, and t is a whole number from 1 on");
  demand(gcd(i, t) == 1, "i and t are coprime");
  my(A = acosh(z), G = acosh(x), D = A - sgn*G, L = 26*10^12 * (A - G) * D / x^2);
  my(closeness = abs(j*A - k*G - log(b)/2) * L^2 / (4*D*t));
  demand(below(t, L), "t is within the reach");
  demand(below(closeness, 2^-20), "the closeness is below 2^-20");
  demand(abs(listed - closeness) <= closeness/10^3 + 10^-10, "the closeness is as listed");
  printf("b = %d, x = %d: a near miss, with closeness %.6e\n", b, x, closeness);
}

\\ A near miss is a JSON object with the key closeness, and with no object inside it.
check_near_misses(name) =
{
  my(file = fileopen(name), object = List(), checked = 0, text);
  \\ What is not ASCII stays in its word, so that a typeset minus cannot pass for a space.
  my(is_wanted = c -> (c < 0 || c > 44) && c != 58);
  while (type(text = filereadstr(file)) == "t_STR",
    foreach (["{", "}"], brace, text = strjoin(strsplit(text, brace), Str(" ", brace, " ")));
    foreach (words(text, is_wanted), word,
      if (word != "{" && word != "}", listput(~object, word); next);
      my(pairs = vector(#object \ 2, n, [object[2*n - 1], object[2*n]]));
      my(is_near_miss = #[w | w <- Vec(object), w == "closeness"]);
      object = List();
      if (!is_near_miss, next);
      my([b, x, z, j, k] = [natural(field(pairs, key)) | key <- ["b", "x", "z", "j", "k"]]);
      iferr(check_near_miss(b, x, z, j, k, scientific(field(pairs, "closeness"))),
            E, error("b = ", b, ", x = ", x, ": ", cause(E)));
      checked++));
  demand(checked, "the file lists a near miss");
  print("accepted: ", checked);
}

cause(E) = if (errname(E) == "e_USER", strjoin(component(E, 1)), Str(E));
is_set(variable) = type(variable) == "t_STR" && #variable;

{
  iferr(
    my(certificate = getenv("CERTIFICATE"), near_misses = getenv("NEAR_MISSES"));
    demand(is_set(certificate) || is_set(near_misses), "the variable CERTIFICATE or NEAR_MISSES names a file");
    if (is_set(certificate), check_file(certificate));
    if (is_set(near_misses), check_near_misses(near_misses));
    quit(0),
  E, print("REJECTED: ", cause(E)); quit(1));
}
