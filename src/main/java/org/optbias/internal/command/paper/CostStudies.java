package org.optbias.internal.command.paper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.internal.bases.BasisSettings;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Problem;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.report.Pictures;

/** The studies of lambda: against m and sigma, near sigma = 0, and reweighted in temperature. */
final class CostStudies {
  private static final double SIGMA = 0.7;
  private static final double REFERENCE_BETA = 0.1;
  private static final double TIME_STEP = 1e-3;

  private CostStudies() {}

  private static double[] lambdas(Basis basis, double[] sigmas) {
    return Arrays.stream(sigmas).map(sigma -> basis.solve(sigma).lambda()).toArray();
  }

  private static double[] reference(
      Notebook book, PaperSystem system, double beta, double[] sigmas) {
    return lambdas(
        system.elements(system.problem(beta, system.box(), book.referenceBins(system))), sigmas);
  }

  static void cost(Notebook book) {
    double[] sigmas = book.sigmas();
    int fixed = Arrays.binarySearch(sigmas, SIGMA);
    Sheet bySize = new Sheet("panel", "beta", "samples", "lambda", "deviation", "elements");
    Sheet bySigma =
        new Sheet("panel", "beta", "sigma", "lambda", "deviation", "elements", "samples");
    for (PaperSystem system : PaperSystem.ALL) {
      for (double beta : book.betas()) {
        double[] exact = reference(book, system, beta, sigmas);
        Problem problem = system.sampled(beta);
        Sampler sampler = new Sampler(system, beta);
        for (String basis : Notebook.LINEAR) {
          String panel = system.name() + ", " + basis;
          int most =
              book.samples(!system.isLine() ? 500_000 : basis.equals("spline") ? 10_000 : 2000);
          for (int count :
              IntStream.of(500, 2000, 10_000, 100_000, 500_000)
                  .filter(size -> size <= most)
                  .toArray()) {
            double[] wanted = count == most ? sigmas : new double[] {SIGMA};
            double[][] found =
                book.overDraws(
                    panel + beta + count,
                    random ->
                        lambdas(
                            PaperSystem.fitted(
                                problem,
                                sampler.draw(count, beta, random),
                                system.settings(basis, random.nextLong())),
                            wanted));
            int at = count == most ? fixed : 0;
            bySize.add(panel, beta, count, found[0][at], found[1][at], exact[fixed]);
            for (int k = 0; k < sigmas.length && count == most; k++) {
              bySigma.add(panel, beta, sigmas[k], found[0][k], found[1][k], exact[k], count);
            }
          }
        }
      }
    }
    book.curves(
        "lambda-against-samples",
        bySize,
        new Pictures.Curves("beta", "samples", "lambda", "deviation", "elements", "x"));
    book.curves(
        "lambda-against-sigma",
        bySigma,
        new Pictures.Curves("beta", "sigma", "lambda", "deviation", "elements", ""));
  }

  static void slope(Notebook book) {
    double[] sigmas = {1e-4, 1e-3, 1e-2, 0.1, 0.3, 1};
    Sheet sheet = new Sheet("panel", "beta", "sigma", "lambda/sigma", "deviation", "1 - mu(A)");
    for (PaperSystem system :
        List.of(
            PaperSystem.DOUBLE_WELL, PaperSystem.LEMON_SLICE, PaperSystem.THREE_HOLE.widened())) {
      int count = book.samples(system.isLine() ? 10_000 : 500_000);
      for (double beta : book.choose(new double[] {1}, new double[] {0.5, 1, 2})) {
        Problem problem = system.sampled(beta);
        Sampler sampler = new Sampler(system, beta);
        double[][] found =
            book.overDraws(
                "slope" + system.name() + beta,
                random ->
                    lambdas(
                        PaperSystem.fitted(
                            problem,
                            sampler.draw(count, beta, random),
                            system.settings("fourier", random.nextLong())),
                        sigmas));
        double mean =
            1 - system.problem(beta, system.box(), book.referenceBins(system)).targetProbability();
        IntStream.range(0, sigmas.length)
            .forEach(
                k ->
                    sheet.add(
                        system.name(),
                        beta,
                        sigmas[k],
                        found[0][k] / sigmas[k],
                        found[1][k] / sigmas[k],
                        mean));
      }
    }
    book.curves(
        "lambda-over-sigma",
        sheet,
        new Pictures.Curves("beta", "sigma", "lambda/sigma", "deviation", "1 - mu(A)", "x"));
  }

  static void reweighting(Notebook book) {
    int[] counts = {5000, 10_000, 50_000};
    double[] gammas = {0.1, 0.25, 0.3};
    double[] sigmas = book.sigmas();
    Sheet lambdas = new Sheet("panel", "beta", "sigma", "lambda", "deviation", "elements");
    Sheet times = new Sheet("panel", "system", "beta", "kramers_time", "data_time", "ratio");
    for (int s = 0; s < counts.length; s++) {
      PaperSystem system = PaperSystem.ALL.get(s);
      Sampler sampler = new Sampler(system, REFERENCE_BETA);
      int count = book.samples(counts[s]);
      double gamma = gammas[s];
      for (double beta : book.betas()) {
        Problem problem = system.sampled(beta);
        double[] exact = reference(book, system, beta, sigmas);
        for (String basis : Notebook.LINEAR) {
          int size = system.settings(basis, 0).size();
          // The name leaves beta out, so that every temperature is reweighted from the same draws.
          double[][] found =
              book.overDraws(
                  "reweighting" + system.name(),
                  random ->
                      lambdas(
                          PaperSystem.fitted(
                              problem,
                              sampler.draw(count, beta, random),
                              new BasisSettings(basis, size, gamma, random.nextLong())),
                          sigmas));
          IntStream.range(0, sigmas.length)
              .forEach(
                  k ->
                      lambdas.add(
                          system.name() + ", " + basis,
                          beta,
                          sigmas[k],
                          found[0][k],
                          found[1][k],
                          exact[k]));
        }
        double kramers = system.kramersTime(beta);
        times.add(
            "Eyring-Kramers time over the data's time",
            system.name(),
            beta,
            kramers,
            count * TIME_STEP,
            kramers / (count * TIME_STEP));
      }
    }
    book.curves(
        "reweighted-lambda",
        lambdas,
        new Pictures.Curves("beta", "sigma", "lambda", "deviation", "elements", ""));
    book.curves(
        "reweighted-times", times, new Pictures.Curves("system", "beta", "ratio", "", "", "y"));
  }
}
