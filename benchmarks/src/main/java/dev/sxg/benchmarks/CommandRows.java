package dev.sxg.benchmarks;

import static dev.sxg.benchmarks.Table.text;

import dev.sxg.benchmarks.Table.Target;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/** The rows that time whole commands, through the launcher. Each output is verified. */
record CommandRows(Table table, Shell shell, String launcher, boolean quick) {
  private static final String KEY = " --key ca/key.pem --cert ca/cert.cbor";
  private static final String TRUST = " --trust ca/root.pem --ct-logs ca/ct-logs.json --offline";
  private static final String URL = " --url https://example.org/";
  private static final String TIMES = "%.2f×";
  private static final Target MEMORY = Target.atMost(160, 96, "%.0f MiB");
  private static final int FILE_BYTES = 20_000;

  void start() throws IOException, InterruptedException {
    prepare();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path").split(":", 2)[0];
    List<String> empty = List.of(java, "-cp", classes, Empty.class.getName());
    double[] seconds =
        medians(
            quick ? 7 : 31,
            List.of(
                run -> empty,
                run -> sxg("sign page.html -o key.sxg" + URL + KEY),
                run -> sxg("sign page.html -o dev.sxg --dev" + URL)));
    shell.seconds(sxg("verify key.sxg" + TRUST));
    shell.seconds(sxg("verify dev.sxg --dev --offline"));
    Target target = Target.atMost(7, 4, TIMES);
    compare("`sxg sign`, a small file, against empty Java", seconds[1], seconds[0], target);
    compare("The same with `--dev`", seconds[2], seconds[0], target);
  }

  void gibibyte() throws IOException, InterruptedException {
    prepare();
    byte[] block = new byte[1 << 20];
    SplittableRandom random = new SplittableRandom(1);
    try (OutputStream out = Files.newOutputStream(file("large.bin"))) {
      for (int i = 0; i < 1024; i++) {
        random.nextBytes(block);
        out.write(block);
      }
    }
    List<String> sign = sxg("sign large.bin -o large.sxg" + URL + KEY);
    List<String> verify = sxg("verify large.sxg" + TRUST);
    double signing = shell.peakMemory(sign);
    double verifying = shell.peakMemory(verify);
    List<String> copy = List.of("dd", "if=large.bin", "of=large.sxg", "bs=524288");
    double[][] seconds = new double[4][quick ? 1 : 7];
    for (int run = 0; run < seconds[0].length; run++) {
      seconds[0][run] = settled(List.of("openssl", "dgst", "-sha256", "large.bin"));
      seconds[3][run] = inPlaceOf("large.sxg", copy);
      seconds[1][run] = inPlaceOf("large.sxg", sign);
      seconds[2][run] = settled(verify);
    }
    Files.delete(file("large.sxg"));
    Files.delete(file("large.bin"));
    double hash = median(seconds[0]);
    String against = " of 1 GiB, against `openssl dgst`";
    table.add(
        "`sxg sign`" + against,
        median(seconds[1]) / hash,
        Target.atMost(2.5, 1.5, TIMES),
        text(
            "%.0f ms, against %.0f ms; a plain copy takes %.0f ms",
            median(seconds[1]) * 1e3, hash * 1e3, median(seconds[3]) * 1e3));
    compare("`sxg verify`" + against, median(seconds[2]), hash, Target.atMost(1.7, 1, TIMES));
    table.add("Peak memory, `sxg sign` of 1 GiB", signing, MEMORY, "");
    table.add("Peak memory, `sxg verify` of 1 GiB", verifying, MEMORY, "");
  }

  void site() throws IOException, InterruptedException {
    prepare();
    writeSite("small", 2000);
    writeSite("large", 20_000);
    shell.seconds(List.of("sync"));
    double[] seconds =
        medians(
            quick ? 3 : 9,
            List.of(
                run -> sxg("sign page.html -o page.sxg" + URL + KEY),
                run -> signSite("small", run),
                run -> sxg("sign small --preloads all -o all." + run + URL + KEY)));
    compare(
        "A site of 2,000 files, against one file",
        seconds[1],
        seconds[0],
        Target.atMost(5, 3, TIMES));
    compare(
        "The same site with `--preloads all`, against without",
        seconds[2],
        seconds[1],
        Target.atMost(2, 2, TIMES));
    double large = medians(quick ? 1 : 3, List.of(run -> signSite("large", run)))[0];
    table.add(
        "20,000 files, time per file against 2,000",
        large / seconds[1] / 10,
        Target.atMost(1.2, 1.2, TIMES),
        text("%.0f ms", large * 1e3));
    double few = shell.peakMemory(signSite("small", -1));
    double many = shell.peakMemory(signSite("large", -1));
    table.add(
        "20,000 files, peak memory against 2,000",
        many / few,
        Target.atMost(10, 10, TIMES),
        text("%.0f MiB, against %.0f MiB", many, few));
    shell.seconds(sxg("verify small.0" + TRUST));
    shell.seconds(sxg("verify all.0" + TRUST));
    shell.seconds(sxg("verify large.0" + TRUST));
  }

  /** Each run has a new output, so that it signs every file. */
  private List<String> signSite(String site, int run) {
    return sxg("sign " + site + " -o " + site + "." + run + URL + KEY);
  }

  /** Folders of a style sheet, a script, 18 images and 80 pages that preload the first two. */
  private void writeSite(String site, int files) throws IOException {
    SplittableRandom random = new SplittableRandom(files);
    for (int i = 0; i < files; i++) {
      Path folder = Files.createDirectories(file(site).resolve("part" + i / 100));
      if (i % 100 < 2) {
        String comment = "/* " + i + " */\n";
        Files.writeString(folder.resolve(i % 100 == 0 ? "a.css" : "a.js"), filled("", comment));
      } else if (i % 100 < 20) {
        byte[] image = new byte[FILE_BYTES];
        random.nextBytes(image);
        Files.write(folder.resolve(i + ".png"), image);
      } else {
        Files.writeString(folder.resolve(i + ".html"), page(i));
      }
    }
  }

  private static String page(int number) {
    return filled(
        "<!doctype html><meta charset=utf-8><link rel=stylesheet href=a.css>"
            + "<script src=a.js></script>\n",
        "<p>On night " + number + " the moon rose later than on the <em>night before</em>.</p>\n");
  }

  private static String filled(String start, String line) {
    return start + line.repeat((FILE_BYTES - start.length()) / line.length());
  }

  private void prepare() throws IOException, InterruptedException {
    Files.writeString(file("page.html"), page(0));
    shell.seconds(sxg("dev-cert example.org -o ca"));
  }

  /** The commands take turns, so that a change in the machine's speed falls on all. */
  private double[] medians(int runs, List<IntFunction<List<String>>> commands)
      throws IOException, InterruptedException {
    double[][] seconds = new double[commands.size()][runs];
    for (int run = 0; run < runs; run++) {
      for (int i = 0; i < commands.size(); i++) {
        seconds[i][run] = shell.seconds(commands.get(i).apply(run));
      }
    }
    return Arrays.stream(seconds).mapToDouble(CommandRows::median).toArray();
  }

  /** Times a command once the disk has taken what earlier ones wrote. */
  private double settled(List<String> command) throws IOException, InterruptedException {
    shell.seconds(List.of("sync"));
    return shell.seconds(command);
  }

  /**
   * Times a command right after its earlier output is deleted. A virtual machine may give freed
   * memory back to its host within seconds, and getting it again costs more than the work.
   */
  private double inPlaceOf(String output, List<String> command)
      throws IOException, InterruptedException {
    shell.seconds(List.of("sync"));
    Files.delete(file(output));
    return shell.seconds(command);
  }

  private void compare(String work, double seconds, double base, Target target) {
    table.add(
        work, seconds / base, target, text("%.0f ms, against %.0f ms", seconds * 1e3, base * 1e3));
  }

  private List<String> sxg(String arguments) {
    List<String> command = new ArrayList<>(List.of(launcher));
    command.addAll(List.of(arguments.split(" ", -1)));
    return command;
  }

  private Path file(String name) {
    return shell.folder().resolve(name);
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
