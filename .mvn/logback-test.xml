<?xml version="1.0" encoding="UTF-8"?>
<!-- The log of every module's tests. Many of them provoke warnings on purpose. -->
<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <root level="${IWF_LOG_LEVEL:-ERROR}">
    <appender-ref ref="console"/>
  </root>
</configuration>
