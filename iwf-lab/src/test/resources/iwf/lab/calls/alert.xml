<?xml version="1.0" encoding="UTF-8"?>
<!-- A MESSAGE about an alert, whose answer is logged. Keys: icsi, client, params, location. -->
<scenario name="MCPTT alert">
  <send retrans="500"><![CDATA[
    MESSAGE sip:iwf@lmr.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>
    Call-ID: [call_id]
    CSeq: 1 MESSAGE
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.[icsi]";require;explicit
    P-Asserted-Identity: <sip:server@mcptt.example.com>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Content-Type: multipart/mixed;boundary=b
    Content-Length: [len]

    --b
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    [params]
    <mcptt-client-id type="Normal"><mcpttString>[client]</mcpttString></mcptt-client-id>
    </mcptt-Params></mcpttinfo>
    --b
    Content-Type: application/vnd.3gpp.mcptt-location-info+xml

    <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="Emergency"><CurrentLocation>
    <CurrentCoordinate>[location]</CurrentCoordinate>
    </CurrentLocation></Report></location-info>
    --b--
  ]]></send>
  <recv response="403" optional="true" next="end">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="404" optional="true" next="end">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="200">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>

  <label id="end"/>
  <nop/>
</scenario>
