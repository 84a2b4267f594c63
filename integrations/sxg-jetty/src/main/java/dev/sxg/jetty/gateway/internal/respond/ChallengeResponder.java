package dev.sxg.jetty.gateway.internal.respond;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.jetty.internal.Replies;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Answers ACME's HTTP-01 from a folder. */
public final class ChallengeResponder {
  private static final String FOLDER = "/.well-known/acme-challenge/";
  private static final Pattern TOKEN = Pattern.compile("[\\w-]{1,200}");
  private static final int LONGEST_PROOF = 1024;

  private ChallengeResponder() {}

  public static boolean owns(String path) {
    return path.startsWith(FOLDER) && TOKEN.matcher(path.substring(FOLDER.length())).matches();
  }

  /** Returns false if there is no such file, as the backend may have an ACME client of its own. */
  public static boolean serve(
      Path webroot, String path, Request request, Response response, Callback callback) {
    String proof;
    try (InputStream in = Files.newInputStream(webroot.resolve(path.substring(1)))) {
      proof = new String(in.readNBytes(LONGEST_PROOF), US_ASCII);
    } catch (IOException e) {
      return false;
    }
    if (!Replies.refusesMethod(request, response, callback)) {
      Replies.text(request, response, callback, HttpStatus.OK_200, "text/plain", proof);
    }
    return true;
  }
}
