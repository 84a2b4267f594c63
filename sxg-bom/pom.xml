<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: it would pass its versions of other projects' libraries on to users. -->
  <groupId>dev.sxg</groupId>
  <artifactId>sxg-bom</artifactId>
  <version>1.0.0</version>
  <packaging>pom</packaging>
  <description>Matching versions of the sxg libraries.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.sxg</groupId>
        <artifactId>cert-chain</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sxg</groupId>
        <artifactId>sxg-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sxg</groupId>
        <artifactId>disclosure</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sxg</groupId>
        <artifactId>sxg-site</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sxg</groupId>
        <artifactId>sxg-okhttp</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sxg</groupId>
        <artifactId>sxg-jetty</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sxg</groupId>
        <artifactId>sxg-acme</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sxg</groupId>
        <artifactId>sxg-servlet</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sxg</groupId>
        <artifactId>sxg-junit</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
