package dev.sxg.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.core.ChainSource;
import dev.sxg.core.Serving;
import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.site.internal.folder.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A folder of {@code .sxg} files, whoever made it. Nothing read from it is verified. Thread-safe,
 * and it sees later changes to the folder.
 */
public final class SignedFolder {
  /** What the name of an exchange's file adds to the name of its source. */
  public static final String SUFFIX = Layout.SUFFIX;

  private record Loaded(List<?> stamp, CertChain chain) {}

  private final Path folder;
  private final Path real;
  private final Map<Path, Loaded> chains = new ConcurrentHashMap<>();

  private SignedFolder(Path folder) throws IOException {
    this.folder = folder;
    this.real = folder.toRealPath();
    if (!Files.isDirectory(real)) {
      throw new NotDirectoryException(folder.toString());
    }
  }

  /** Opens a folder, which must exist. */
  public static SignedFolder open(Path folder) throws IOException {
    return new SignedFolder(folder);
  }

  /** Returns the nearest folder above a file that was signed as a site, if there is one. */
  public static Optional<SignedFolder> containing(Path exchangeFile) throws IOException {
    Optional<Path> root = Layout.rootAbove(exchangeFile);
    return root.isPresent() ? Optional.of(new SignedFolder(root.get())) : Optional.empty();
  }

  /** Returns the name of the exchange in which a file is signed for one more of its URLs. */
  public static String aliasFile(String file, String url) {
    return Layout.aliasName(file, url) + SUFFIX;
  }

  /** Returns the folder, as it was named. */
  public Path path() {
    return folder;
  }

  /** Lists the exchanges at any depth, sorted. Each path starts with {@link #path()}. */
  public List<Path> exchanges() throws IOException {
    return List.copyOf(Layout.list(folder).exchanges());
  }

  /**
   * Returns the chains published in the folder, found by the path of a cert-url. For any other URL
   * the source throws a plain {@link IOException}.
   */
  public ChainSource chains() {
    return (url, forceFetch) -> {
      Path file = published(url, Serving.CHAINS_PATH);
      BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
      List<?> stamp = Arrays.asList(now.fileKey(), now.lastModifiedTime(), now.size());
      Loaded loaded = chains.get(file);
      if (forceFetch || loaded == null || !loaded.stamp().equals(stamp)) {
        byte[] cbor = SmallFiles.read(file, CertChain.MAX_BYTES, Reason.CHAIN_TOO_LARGE);
        loaded = new Loaded(stamp, CertChain.parse(cbor));
        chains.put(file, loaded);
      }
      return loaded.chain();
    };
  }

  /**
   * Returns the validity data published in the folder, found by the path of a validity URL. For any
   * other URL the source throws a plain {@link IOException}.
   */
  public ValiditySource validity() {
    return url ->
        ValidityData.parse(
            SmallFiles.read(
                published(url, Serving.VALIDITY_PATH),
                ValidityData.MAX_BYTES,
                Reason.VALIDITY_MALFORMED));
  }

  /** The URL is a stranger's text, so whatever it leads to must lie inside the folder. */
  private Path published(String url, String place) throws IOException {
    String path = WebUrl.parse(url).map(WebUrl::path).orElse("/");
    // A site may live below its origin's root.
    String name = path.substring(Math.max(0, path.lastIndexOf("/".concat(place))) + 1);
    try {
      Path file = real.resolve(new String(PercentEncoding.decode(name), UTF_8)).normalize();
      if (file.startsWith(real) && Files.isRegularFile(file)) {
        Path target = file.toRealPath();
        if (target.startsWith(real)) {
          return target;
        }
      }
    } catch (InvalidPathException e) {
      throw new IOException("its path is no file name", e);
    }
    throw new IOException("it is not published in " + folder);
  }
}
