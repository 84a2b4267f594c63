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

  <artifactId>sxg-core</artifactId>
  <description>Signs and verifies Signed HTTP Exchanges.</description>

  <dependencies>
    <dependency>
      <groupId>dev.sxg</groupId>
      <artifactId>cert-chain</artifactId>
    </dependency>
    <dependency>
      <groupId>com.ibm.icu</groupId>
      <artifactId>icu4j</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-cbor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.conscrypt</groupId>
      <artifactId>conscrypt-openjdk-uber</artifactId>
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
        <mutation.classes>dev.sxg.core.internal.verify.*,dev.sxg.core.internal.rules.*,dev.sxg.core.internal.format.*,dev.sxg.core.internal.mice.MiDecoder*,dev.sxg.core.internal.mice.Runs*,dev.sxg.core.internal.mice.Proofs,dev.sxg.core.*Verifier*,dev.sxg.core.Delivery*,dev.sxg.core.Expect*</mutation.classes>
        <mutation.tests>dev.sxg.core.*</mutation.tests>
        <sxg-core.skipMutation>false</sxg-core.skipMutation>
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
              <excludedTestClasses>
                <param>dev.sxg.core.ChromiumTest</param>
                <param>dev.sxg.core.DamageTest</param>
                <param>dev.sxg.core.*PropertiesTest</param>
                <param>dev.sxg.core.*Fuzz*</param>
                <param>dev.sxg.core.internal.http.*</param>
                <param>dev.sxg.core.internal.url.*</param>
              </excludedTestClasses>
              <mutators>CONDITIONALS_BOUNDARY,REMOVE_CONDITIONALS,VOID_METHOD_CALLS,MATH,INCREMENTS,TRUE_RETURNS,FALSE_RETURNS,PRIMITIVE_RETURNS</mutators>
              <excludedGroups>slow</excludedGroups>
              <outputFormats>HTML,XML</outputFormats>
              <!-- A timeout counts as a kill, so a busy machine must not cause one. -->
              <timeoutConstant>20000</timeoutConstant>
              <jvmArgs>-Xmx512m,-Djqwik.database=</jvmArgs>
              <skip>${sxg-core.skipMutation}</skip>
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
