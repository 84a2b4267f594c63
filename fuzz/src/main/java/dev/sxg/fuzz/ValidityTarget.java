package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;

import dev.sxg.core.SignatureInfo;
import dev.sxg.core.ValidityData;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.List;

/** Validity data, which must keep its meaning when it is written again. */
final class ValidityTarget implements Target {
  private final List<SignatureInfo> signatures;

  ValidityTarget(Site site) throws IOException {
    signatures = site.signatures();
  }

  @Override
  public List<byte[]> seeds() {
    return List.of(
        ValidityData.noNews().encoded(),
        ValidityData.withdrawn().encoded(),
        ValidityData.of(signatures.subList(0, 1)).encoded(),
        ValidityData.of(signatures).withUpdate(70_000).encoded());
  }

  @Override
  public boolean accepts(byte[] input) throws SxgException {
    ValidityData data = ValidityData.parse(input);
    try {
      require(
          meaning(ValidityData.parse(data.encoded())).equals(meaning(data)),
          "validity data reads back");
    } catch (SxgException e) {
      throw new AssertionError("validity data is refused once written again", e);
    }
    return true;
  }

  private static List<Object> meaning(ValidityData data) {
    return List.of(
        data.hasUpdate(),
        data.updateSize(),
        data.signatures().toString(),
        data.signatures().stream().map(SignatureInfo::expires).toList());
  }
}
