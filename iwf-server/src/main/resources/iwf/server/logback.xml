<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>

  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%d{yyyy-MM-dd HH:mm:ss.SSS} %-5level %msg%n</pattern>
    </encoder>
  </appender>

  <!-- A slow terminal or a full disk loses log lines, never speech. -->
  <appender name="queue" class="ch.qos.logback.classic.AsyncAppender">
    <queueSize>8192</queueSize>
    <neverBlock>true</neverBlock>
    <appender-ref ref="console"/>
  </appender>

  <!-- They take each lost connection for a fault. The gateway logs what becomes of the nodes. -->
  <logger name="com.hazelcast" level="ERROR"/>
  <logger name="io.vertx.core.eventbus.impl.clustered" level="ERROR"/>
  <logger name="io.vertx.spi.cluster.hazelcast" level="OFF"/>
  <logger name="io.vertx.core.net.impl" level="OFF"/>
  <logger name="iwf" level="${IWF_LOG_LEVEL:-INFO}"/>
  <root level="WARN">
    <appender-ref ref="queue"/>
  </root>
</configuration>
