package dev.sxg.cli.inspect;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Passphrase;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import dev.sxg.core.ChainSource;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.ValidityData;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.report.internal.support.Json;
import dev.sxg.site.SignedFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg inspect}. */
@Command(
    name = "inspect",
    description = {
      "Show what an exchange, a chain or validity data says.",
      "It verifies nothing, and fetches nothing."
    },
    footer = {
      "%nExamples:",
      "  sxg inspect out/index.html.sxg",
      "  sxg inspect page.sxg --chain cert.cbor",
      "  sxg inspect cert.cbor --json"
    })
public final class InspectCommand extends SxgCommand {
  private static final int START_BYTES = 4;

  @Parameters(paramLabel = "FILE", description = "The file, or - for stdin.")
  private Path file;

  @Option(
      names = "--chain",
      paramLabel = "FILE",
      description = "The exchange's chain. Default: the one inside it, or in its signed folder.")
  private @Nullable Path chain;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Draw the timeline against this time. Default: now.")
  private @Nullable Instant at;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Override
  protected int run() throws IOException {
    Description description;
    try (PushbackInputStream in = new PushbackInputStream(context().open(file), START_BYTES)) {
      byte[] start = in.readNBytes(START_BYTES);
      in.unread(start);
      description =
          ExchangeHead.startsExchange(start)
              ? exchange(in)
              : other(in.readNBytes(CertChain.MAX_BYTES + 1));
    }
    if (json) {
      out().println(Json.line(description.fields));
    } else {
      Trees.text(out(), description.fields, "");
      description
          .timeline
          .draw(at != null ? at : context().clock().instant())
          .forEach(out()::println);
      err().println("Nothing here is verified; sxg verify does that.");
    }
    return ExitCode.OK;
  }

  private Description exchange(InputStream in) throws IOException {
    ExchangeHead head = named(() -> ExchangeHead.read(in));
    byte[] prefix = in.readNBytes(Long.BYTES);
    long bodyLength =
        Files.isRegularFile(file) && !Context.isDash(file)
            ? Files.size(file) - head.encodedLength()
            : prefix.length + in.transferTo(OutputStream.nullOutputStream());
    Description description = new Description("exchange");
    description.addExchange(
        head, prefix.length == Long.BYTES ? ByteBuffer.wrap(prefix).getLong() : 0, bodyLength);
    if (chain != null) {
      description.addChain(CertChain.read(chain));
    } else {
      nearbyChain(head.signatures().get(0)).ifPresent(description::addChain);
    }
    return description;
  }

  private Optional<CertChain> nearbyChain(SignatureInfo signature) {
    try {
      Optional<CertChain> carried = signature.carriedChain();
      if (carried.isPresent() || signature.certUrl().isEmpty()) {
        return carried;
      }
      return Optional.of(
          SignedFolder.containing(file)
              .map(SignedFolder::chains)
              .orElse(ChainSource.offline())
              .load(signature.certUrl().get(), false));
    } catch (IOException e) {
      context()
          .warn(
              "the chain is not shown, as "
                  + (e instanceof SxgException
                      ? e.getMessage()
                      : "it is not at hand; name it with --chain"));
      return Optional.empty();
    }
  }

  private Description other(byte[] content) throws IOException {
    if (ValidityData.startsValidityData(content)) {
      Description description = new Description("validity");
      description.addValidity(named(() -> ValidityData.parse(content)));
      return description;
    }
    Description description = new Description("chain");
    description.addChain(chainIn(content));
    return description;
  }

  private <T> T named(SmallFiles.Parser<T> parser) throws IOException {
    return SmallFiles.naming(context().inputName(file), parser);
  }

  private CertChain chainIn(byte[] content) throws IOException {
    String name = context().name(file);
    try {
      return CertChain.parse(content, name, Passphrase.NONE);
    } catch (SxgException e) {
      if (!e.reason().equals(Reason.CERT_UNREADABLE) && !e.reason().equals(Reason.KEY_PASSPHRASE)) {
        throw e;
      }
      throw new SxgException(
          Reason.EXCHANGE_MAGIC,
          name
              + " is not an exchange, a chain or validity data ("
              + e.report().failures().get(0).message()
              + ")",
          "name a file that sxg sign or sxg chain wrote");
    }
  }
}
