\\ For scripts/bench-families.py: the loop that ends the papers on {k - 1, k + 1, 16k^3 - 4k}, and a list of triples.
\\ Like the papers' scripts it is given the classes, which they prove by hand, and works in floating point.
default(realprecision, 100);

\\ Of the size of Matveev's bound on the exponents, for k up to 10^9.
M = 10^22;

distance(r) = abs(r - round(r));

\\ Baker and Davenport: a bound on the m < M with |m*mu - n + tau| < A*B^-m. Q holds denominators of mu.
reduced(mu, Q, tau, A, B) =
{
  foreach (Q, q,
    my(margin = distance(q*tau) - M*distance(q*mu));
    if (margin > 0, return(floor(log(A*q/margin) / log(B)))));
  error("the precision is too low");
}

\\ With a*d + 1 = x^2, b*d + 1 = y^2 and c*d + 1 = z^2, both of
\\     y*sqrt(a) + x*sqrt(b) = (sqrt(a) + sqrt(b))*alpha^m,    z*sqrt(a) + x*sqrt(c) = (z0*sqrt(a) + x0*sqrt(c))*beta^n
\\ give x. So a linear form in log(alpha) and log(beta) is below 8*alpha^(-2m).
extensions(k) =
{
  my(a = k - 1, b = k + 1, c = 16*k^3 - 4*k, s = 4*k^2 - 2*k - 1, t = s + 4*k, [ra, rb, rc] = sqrt([a, b, c]));
  my(alpha = k + ra*rb, log_beta = log(s + ra*rc), mu = log(alpha) / log_beta, found = List());
  my(quotients = contfrac(mu), Q = [q | q <- contfracpnqn(quotients, #quotients)[2, ], q > 6*M]);
  my(taus = [log((1 + ra/rb) / (start[2] + start[1]*ra/rc)) / log_beta | start <- [[1, 1], [-1, 1], [t, k], [-t, k]]]);
  my(x = 1, next_x = 2*k - 1);
  for (m = 1, vecmax([reduced(mu, Q, tau, 8 / log_beta, alpha^2) | tau <- taus]),
    [x, next_x] = [next_x, 2*k*next_x - x];
    my(d = (x^2 - 1) / a);
    if (issquare(c*d + 1), listput(~found, d)));
  Vec(found);
}

\\ Prints the sum of all extensions modulo 2^63.
family(from, to) = print(sum(k = from, to, vecsum(extensions(k))) % 2^63);

\\ Prints each D(1)-triple whose greatest element is in the range.
triples(from, to) =
{
  for (c = from, to,
    my(roots = [lift(s) | s <- roots_of_1(c)], partners = Set([(s^2 - 1) / c | s <- roots, s > 1]));
    forsubset ([#partners, 2], pair,
      my([a, b] = vecextract(partners, Vec(pair)));
      if (issquare(a*b + 1), print(a, " ", b, " ", c))));
}

\\ The square roots of 1 modulo c > 2.
roots_of_1(c) =
{
  my(group = znstar(c), roots = [Mod(1, c)]);
  for (i = 1, #group.cyc, roots = concat(roots, roots * group.gen[i]^(group.cyc[i] / 2)));
  roots;
}
