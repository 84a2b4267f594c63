<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.sxg</groupId>
    <artifactId>sxg-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>cert-chain</artifactId>
  <description>Certificate chains for signed exchanges: keys, paths, OCSP, SCTs and a development CA.</description>

  <dependencies>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcprov-jdk18on</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcpkix-jdk18on</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-cbor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.conscrypt</groupId>
      <artifactId>conscrypt-openjdk-uber</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <!-- For keys in PKCS#11 tokens. -->
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.sxg</groupId>
      <artifactId>test-support</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- Mutation testing, outside CI: see docs/mutation.md. -->
      <id>mutation</id>
      <properties>
        <mutation.classes>dev.sxg.cert.internal.path.*,dev.sxg.cert.internal.ocsp.*,dev.sxg.cert.internal.ct.*,dev.sxg.cert.internal.cbor.CborReader*,dev.sxg.cert.TrustPolicy*,dev.sxg.cert.TrustCache*,dev.sxg.cert.LazyLogList,dev.sxg.cert.ChainCodec*,dev.sxg.cert.CertChain,dev.sxg.cert.internal.asn1.StrictDer*,dev.sxg.cert.Ocsp,dev.sxg.report.Report*</mutation.classes>
        <mutation.tests>dev.sxg.cert.CertChainTest,dev.sxg.cert.PathTest,dev.sxg.cert.SharedChainsTest,dev.sxg.cert.LeafRulesTest,dev.sxg.cert.Ocsp*Test,dev.sxg.cert.Tr*Test,dev.sxg.cert.*EdgesTest,dev.sxg.cert.internal.cbor.*,dev.sxg.report.*</mutation.tests>
        <cert-chain.skipMutation>false</cert-chain.skipMutation>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <targetClasses>${mutation.classes}</targetClasses>
              <targetTests>${mutation.tests}</targetTests>
              <mutators>CONDITIONALS_BOUNDARY,REMOVE_CONDITIONALS,VOID_METHOD_CALLS,MATH,INCREMENTS,TRUE_RETURNS,FALSE_RETURNS,PRIMITIVE_RETURNS</mutators>
              <excludedGroups>slow</excludedGroups>
              <outputFormats>HTML,XML</outputFormats>
              <!-- A timeout counts as a kill, so a busy machine must not cause one. -->
              <timeoutConstant>20000</timeoutConstant>
              <jvmArgs>-Xmx512m,-Djqwik.database=</jvmArgs>
              <skip>${cert-chain.skipMutation}</skip>
            </configuration>
            <executions>
              <execution>
                <phase>test-compile</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
