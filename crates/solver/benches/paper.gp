\\ The paper's method in PARI/GP, as the peer in the benchmark. It uses plain floating point and
\\ certifies nothing. sweep(from, to) prints the tally and the milliseconds of processor time.

default(realprecision, 77);
MATVEEV = 64 * 45 * 4^9 * exp(4) * (26.25 + log(16 * log(4 * exp(1))));
W = 6 * exp(1) * log(6 * exp(1));

away(r) = abs(r - round(r));

matveev(loge, logb) =
{
  localprec(19);
  my(slope = bitprecision(MATVEEV * loge * logb, 64), m = 43 * slope);
  for (i = 1, 6, m = slope * log(W * (m + logb)) + 0.195);
  truncate(m, &slope) + 1;
}

\\ The least t with x = T_l(t).
chebroot(x) =
{
  forprime (l = 2, exponent(2 * x) \ 1.8,
    my(t = (sqrtnint(2 * x, l) + 1) \ 2);
    if (t > 1 && polchebyshev(l, 1, t) == x, return(chebroot(t))));
  x;
}

reduce(mu, tau, c, r, N) =
{
  my(a = contfrac(mu), p = 0, q = 1, e);
  for (k = 2, #a,
    [p, q] = [q, a[k] * q + p];
    if (q > N && (e = away(q * tau) - N * away(q * mu)) > 0, return(floor(log(q * c / e) / r))));
  error("more precision is needed");
}

\\ [candidates, sum of their z] for one b that is no square.
settle(b) =
{
  my(u = quadunit(4 * b), count = 0, sumz = 0);
  if (norm(u) < 0, u = u^2);
  my(e = real(u) + imag(u) * sqrt(b), loge = log(e), logb = log(b));
  my(c1 = 1 + 1 / (4 * b) + 1 / (2 * b * e), C = c1^2 * b + c1, cm = matveev(loge, logb));
  my(a = contfrac(logb / (2 * loge)), p = 0, q = 1, A = 0, k = 1);
  while (q < cm, k++; [p, q] = [q, a[k] * q + p]; A = max(A, a[k]));
  my(last = max(floor(log(q * cm * C / loge * (2 + A)) / (2 * loge)), imag(u) <= sqrtint(b + 1)), v = 1);
  for (n = 1, last,
    v *= u;
    my(x = imag(v));
    if (x < 2, next);
    count++; sumz += real(v);
    if (issquare(b * (x^2 - 1)), next);
    my(h = acosh(chebroot(x)), N = ceil((cm * h + log(c1) + logb / 2) / loge), w = v);
    for (m = n + 1, reduce(loge / h, logb / (2 * h), C / h, 2 * loge, N),
      w *= u;
      if (issquare((x^2 - 1) * (imag(w)^2 - 1)), print("exception: ", [b, x, imag(w)]))));
  [count, sumz];
}

sweep(from, to) =
{
  my(start = getabstime(), tally = [0, 0]);
  for (b = from, to, if (!issquare(b), tally += settle(b)));
  print(tally[1], " ", tally[2] % 2^63, " ", getabstime() - start);
}
