\\ Tests the premises of Statement.v and CommonZ.v on numbers: their degree, their heights and their bound.
\\ Coq takes all three on trust. Prints "ok" and the number of cases, or stops at the first that fails.
default(realprecision, 400);

\\ The absolute logarithmic height of a root of an irreducible integer polynomial.
height(p) =
{
  log(abs(pollead(p)) * vecprod([max(1, abs(root)) | root <- polroots(p)])) / poldegree(p);
}

\\ PARI finds each minimal polynomial from the digits alone.
minimal(alpha) =
{
  my(p = algdep(alpha, 2));
  if (abs(subst(p, 'x, alpha)) > 1e-300 || !polisirreducible(p), error("not quadratic: ", alpha));
  p;
}

\\ Coefficients below about 2^bits that make the linear form nearly as small as it can be.
smallest(logs, bits) =
{
  qflll(matconcat([matid(3); round(logs * 8^bits)]))[, 1];
}

\\ For the numbers gamma(x), gamma(z) and sqrt(b / a). The main system has a = 1.
check(a, b, x, z) =
{
  my(alphas = [x + sqrt(x^2 - 1), z + sqrt(z^2 - 1), sqrt(b / a)], logs = log(alphas));
  my(A = [2 * logs[1], 2 * logs[2], 2 * log(b)], D = 4, e = exp(1));
  my(c = 45 * 16^5 / 4 * e^4 * (26.25 + log(D^2 * log(e * D))));
  my(p = apply(minimal, alphas));
  my(field = polcompositum(polcompositum(p[1], p[2])[1], p[3])[1]);
  if (poldegree(field) != D, error("the degree at ", [a, b, x, z]));
  \\ The third is larger than it need be if a and b share a factor.
  my(spare = [0, 0, 2 * log(gcd(a, b))]);
  for (i = 1, 3,
    if (abs(A[i] - max(D * height(p[i]), logs[i]) - spare[i]) > 1e-300, error("height ", i, " at ", [b, x, z])));
  foreach ([10, 58, 200], bits,
    my(n = smallest(logs, bits), form = abs(logs * n));
    my(B = vecmax(vector(3, i, abs(n[i]) * A[i] / A[1])));
    if (form > 2^-bits, error("the form is not small at ", [a, b, x, z]));
    if (log(form) <= -c * D^2 * vecprod(A) * log(1.5 * e * D * log(1.5 * e * D) * B),
      error("the bound at ", [a, b, x, z], " with ", n)));
}

{
  my(cases = [[1, 999999999954602947368947460477, 178814928, 178814927995941164651137]]);
  for (x = 2, 40, for (z = 2, 2000,
    my(b = (z^2 - 1) / x^2);
    if (denominator(b) == 1 && b >= 2 && b <= 1000 && !issquare(b * (x^2 - 1)),
      cases = concat(cases, [[1, b, x, z]]))));
  for (z = 1, 6, for (x = 2, 20, for (y = x + 1, 20,
    my(a = (x^2 - 1) / z^2, b = (y^2 - 1) / z^2);
    if (denominator([a, b]) == 1 && !issquare(a * b), cases = concat(cases, [[a, b, x, y]])))));
  foreach (cases, one, call(check, one));
  print("ok ", #cases);
}
