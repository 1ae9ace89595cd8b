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

  <artifactId>media-relay</artifactId>
  <description>RTP and floor control on the wire; codecs; buffering and pacing.</description>

  <dependencies>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>security</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>iwf-core</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-api</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-transport</artifactId>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
