<?xml version="1.0" encoding="UTF-8"?>
<!-- A client publishes its settings, and logs the answer. Keys: public, info, headers. -->
<scenario name="PUBLISH of poc-settings">
  <send retrans="500"><![CDATA[
    PUBLISH sip:iwf@lmr.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <[public]>;tag=[pid]
    To: <sip:iwf@lmr.example.org>
    Call-ID: [call_id]
    CSeq: 1 PUBLISH
    P-Asserted-Identity: <[public]>
    Event: poc-settings
    [headers]
    Content-Type: multipart/mixed;boundary=b
    Content-Length: [len]

    --b
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    [info]
    --b
    Content-Type: application/poc-settings+xml

    <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings"><entity id="ue">
    <am-settings><answer-mode>automatic</answer-mode></am-settings>
    </entity></poc-settings>
    --b--
  ]]></send>
  <recv response="400" optional="true" next="end">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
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
  <recv response="412" optional="true" next="end">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="486" optional="true" next="end">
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
