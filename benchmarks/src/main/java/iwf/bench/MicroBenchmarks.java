package iwf.bench;

import iwf.lab.gateway.GatewayProcess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs those of {@code iwf.bench.micro} under JMH, each in a JVM with the gateway's options. */
final class MicroBenchmarks {
  private MicroBenchmarks() {}

  static List<Figure> measure(Run run) throws IOException, RunnerException {
    TimeValue iteration = TimeValue.milliseconds(run.either(250, 10));
    Options options =
        new OptionsBuilder()
            .include("iwf.bench.micro")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(run.either(1, 0))
            .jvmArgs(GatewayProcess.shippedOptions().toArray(String[]::new))
            .warmupIterations(run.either(5, 0))
            .warmupTime(iteration)
            .measurementIterations(run.either(3, 1))
            .measurementTime(iteration)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .output(run.folder().resolve("jmh.log").toString())
            .build();
    run.progress("JMH is writing to " + run.folder().resolve("jmh.log"));
    Map<String, Figure> figures = new LinkedHashMap<>();
    for (RunResult result : new Runner(options).run()) {
      Figure figure = figureOf(result);
      figures.put(result.getPrimaryResult().getLabel(), figure);
    }
    List<Figure> all = new ArrayList<>(figures.values());
    double amrWb = Objects.requireNonNull(figures.get("amrWbEncode")).value();
    for (String step : List.of("imbeEncode", "imbeDecode")) {
      double imbe = Objects.requireNonNull(figures.get(step)).value();
      all.add(Figure.of(step + " over amrWbEncode", imbe / amrWb, "").atMost(0.5));
    }
    return all;
  }

  private static Figure figureOf(RunResult result) {
    Result<?> time = result.getPrimaryResult();
    Result<?> garbage = result.getSecondaryResults().get("gc.alloc.rate.norm");
    String note =
        "%s to %s; allocates %d B"
            .formatted(
                Report.number(time.getStatistics().getMin()),
                Report.number(time.getStatistics().getMax()),
                Math.round(Objects.requireNonNull(garbage).getScore()));
    return Figure.of(time.getLabel(), time.getScore(), "µs").noting(note);
  }
}
