package dev.sxg.project;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.base.DescribedPredicate;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URL;
import java.nio.channels.SocketChannel;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String[] CORE = {"dev.sxg.report..", "dev.sxg.cert..", "dev.sxg.core.."};
  private static final Set<String> BODY_HANDLER_TYPES =
      Set.of("BodyHandler", "BodySubscriber", "ResponseInfo", "HttpHeaders", "Version");

  @Test
  void importsPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("cli")
        .definedBy("dev.sxg.cli..")
        .layer("jetty")
        .definedBy("dev.sxg.jetty..")
        .layer("acme")
        .definedBy("dev.sxg.acme..")
        .layer("site")
        .definedBy("dev.sxg.site..")
        .layer("servlet")
        .definedBy("dev.sxg.servlet..")
        .layer("okhttp")
        .definedBy("dev.sxg.okhttp..")
        .layer("junit")
        .definedBy("dev.sxg.junit..")
        .layer("core")
        .definedBy("dev.sxg.core..")
        .layer("cert")
        .definedBy("dev.sxg.cert..", "dev.sxg.report..")
        .layer("disclosure")
        .definedBy("dev.sxg.disclosure..")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("jetty")
        .mayOnlyAccessLayers("site", "okhttp", "core", "cert")
        .whereLayer("acme")
        .mayOnlyAccessLayers("site", "okhttp", "core", "cert")
        .whereLayer("site")
        .mayOnlyAccessLayers("disclosure", "core", "cert")
        .whereLayer("servlet")
        .mayOnlyAccessLayers("core", "cert")
        .whereLayer("okhttp")
        .mayOnlyAccessLayers("core", "cert")
        .whereLayer("junit")
        .mayOnlyAccessLayers("core", "cert")
        .whereLayer("core")
        .mayOnlyAccessLayers("cert")
        .whereLayer("cert")
        .mayNotAccessAnyLayer()
        .whereLayer("disclosure")
        .mayNotAccessAnyLayer()
        .check(Product.CLASSES);
  }

  @Test
  void theCoreOpensNoSocket() {
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .callConstructorWhere(
            DescribedPredicate.describe(
                "a socket or a URL",
                call ->
                    Stream.of(Socket.class, ServerSocket.class, DatagramSocket.class, URL.class)
                        .anyMatch(call.getTargetOwner()::isAssignableTo)))
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(SocketChannel.class)
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage("okhttp3..", "org.eclipse.jetty..", "io.netty..")
        .orShould()
        .dependOnClassesThat(
            DescribedPredicate.describe(
                "are of the JDK's HTTP client, and more than a body handler needs",
                type ->
                    type.getPackageName().equals("java.net.http")
                        && !BODY_HANDLER_TYPES.contains(type.getSimpleName())))
        .check(Product.CLASSES);
  }

  @Test
  void theCoreReadsOnlyTheClockThatItIsGiven() {
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callConstructor(Date.class)
        .check(Product.CLASSES);
  }
}
