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

  <artifactId>iwf-lab</artifactId>
  <description>A simulated MCPTT system and simulated radios, the demo and the end-to-end tests.</description>

  <dependencies>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>iwf-server</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-usrp</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-p25-issi</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-p25-dfsi</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-roip</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-websocket</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-svxlink</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-dmr-homebrew</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-ambeserver</artifactId>
    </dependency>
    <dependency>
      <groupId>iwf</groupId>
      <artifactId>lmr-adapter-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit-junit5</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- These tests mostly wait for speech to be spoken. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>3</forkCount>
          <argLine>-XX:TieredStopAtLevel=1</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
