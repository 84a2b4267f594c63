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
      <!-- Users don't get this jar: the part that we need is packed into ours, below. -->
      <groupId>com.ibm.icu</groupId>
      <artifactId>icu4j</artifactId>
      <scope>compile</scope>
      <optional>true</optional>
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
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-http</artifactId>
      <version>4.2.21.Final</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.sxg</groupId>
      <artifactId>test-support</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- Otherwise a second build would pack ICU into a jar that already has it. -->
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <!-- ICU has 15 MB and no module descriptor, which jlink needs. The jar takes only what
             international host names use, renamed so that it can't clash with a user's ICU. -->
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <minimizeJar>true</minimizeJar>
              <artifactSet>
                <includes>
                  <include>com.ibm.icu:icu4j</include>
                </includes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>com.ibm.icu:icu4j</artifact>
                  <excludes>
                    <!-- All but the classes, their settings and four character tables. -->
                    <exclude>%regex[(?!.*([.]class|ICUConfig[.]properties|(uts46|nfc)[.]nrm|(ubidi|uprops)[.]icu)$).*]</exclude>
                  </excludes>
                </filter>
              </filters>
              <relocations>
                <relocation>
                  <!-- ICU asks a class loader for its data, and a module hides what lies in its
                       packages from that. With the hyphen, this folder is no package. -->
                  <pattern>com.ibm.icu.impl.data.icudata</pattern>
                  <shadedPattern>dev.sxg.core.internal.icu-data</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.ibm.icu</pattern>
                  <shadedPattern>dev.sxg.core.internal.icu</shadedPattern>
                </relocation>
              </relocations>
              <transformers>
                <!-- The plugin drops module descriptors, so ours is put back. -->
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>module-info.class</resource>
                  <file>${project.build.outputDirectory}/module-info.class</file>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>release</id>
      <activation>
        <property>
          <name>!sxg.launcher</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <!-- Lists what users get with this jar, which ImageIT weighs and links. -->
            <artifactId>maven-dependency-plugin</artifactId>
            <version>3.8.1</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>list</goal>
                </goals>
                <configuration>
                  <includeScope>runtime</includeScope>
                  <outputAbsoluteArtifactFilename>true</outputAbsoluteArtifactFilename>
                  <outputFile>${project.build.directory}/dependencies.txt</outputFile>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- Mutation testing, outside CI: see docs/mutation.md. -->
      <id>mutation</id>
      <properties>
        <mutation.classes>dev.sxg.core.internal.verify.*,dev.sxg.core.internal.rules.*,dev.sxg.core.internal.format.*,dev.sxg.core.internal.mice.MiDecoder*,dev.sxg.core.internal.mice.Proofs,dev.sxg.core.*Verifier*,dev.sxg.core.Delivery*,dev.sxg.core.Expect*</mutation.classes>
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
