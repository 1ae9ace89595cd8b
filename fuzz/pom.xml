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

  <artifactId>fuzz</artifactId>
  <description>Every parser under bad input: from a fixed seed in each test run, and by Jazzer.</description>

  <dependencies>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>iwf-lab</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer-junit</artifactId>
      <version>0.24.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
