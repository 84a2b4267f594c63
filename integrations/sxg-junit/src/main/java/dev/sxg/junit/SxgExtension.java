package dev.sxg.junit;

import dev.sxg.cert.DevCa;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import java.io.IOException;
import java.util.Set;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Supplies parameters of the types {@link SxgKit}, {@link MovableClock}, {@link DevCa}, {@link
 * Verifier}, and {@link Signer} for example.org, example.com and their subdomains. All come from
 * one kit. Each test has its own, shared with its {@code @BeforeEach} methods, unless a constructor
 * or a {@code @BeforeAll} method took one for the whole class.
 */
public final class SxgExtension implements ParameterResolver {
  private static final ExtensionContext.Namespace KITS =
      ExtensionContext.Namespace.create(SxgExtension.class);
  private static final Set<Class<?>> SUPPLIED =
      Set.of(SxgKit.class, MovableClock.class, DevCa.class, Verifier.class, Signer.class);

  /** JUnit calls this. */
  public SxgExtension() {}

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return SUPPLIED.contains(parameter.getParameter().getType());
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    SxgKit kit =
        context
            .getStore(KITS)
            .getOrComputeIfAbsent(SxgKit.class, type -> new SxgKit(), SxgKit.class);
    Class<?> type = parameter.getParameter().getType();
    if (type == Signer.class) {
      try {
        return kit.signer("example.org", "*.example.org", "example.com", "*.example.com");
      } catch (IOException e) {
        throw new ParameterResolutionException("the test CA could not issue a certificate", e);
      }
    }
    if (type == MovableClock.class) {
      return kit.clock();
    }
    if (type == DevCa.class) {
      return kit.ca();
    }
    return type == Verifier.class ? kit.verifier() : kit;
  }
}
