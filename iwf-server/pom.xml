<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>iwf</groupId>
    <artifactId>iwf-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>iwf-server</artifactId>
  <description>The running gateway: command line, wiring and HTTP routes.</description>

  <dependencies>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>config</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>sip-adapter</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>media-relay</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-usrp</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-p25-issi</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-web</artifactId>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-registry-prometheus</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-junit5</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <excludes>
          <exclude>**/version.txt</exclude>
        </excludes>
      </resource>
      <resource>
        <directory>src/main/resources</directory>
        <includes>
          <include>**/version.txt</include>
        </includes>
        <filtering>true</filtering>
      </resource>
    </resources>
  </build>
</project>
