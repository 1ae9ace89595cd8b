<?xml version="1.0" encoding="UTF-8"?>
<!-- A user watches a call's participants, and logs the answer and each NOTIFY. Keys: session, group, user. -->
<scenario name="MCPTT conference events">
  <send retrans="500"><![CDATA[
    SUBSCRIBE [session] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>
    Call-ID: [call_id]
    CSeq: 1 SUBSCRIBE
    Contact: <sip:watcher@[local_ip]:[local_port]>
    Event: conference
    Expires: 4294967295
    Accept: application/conference-info+xml
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:[group]@lmr.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-calling-user-id type="Normal"><mcpttURI>sip:[user]@mcptt.example.com</mcpttURI></mcptt-calling-user-id>
    </mcptt-Params></mcpttinfo>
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

  <label id="watching"/>
  <recv request="NOTIFY" test="over" next="last">
    <action>
      <ereg search_in="hdr" header="Subscription-State:" regexp="terminated" assign_to="over"/>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <send next="watching"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="last"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="end"/>
  <nop/>
</scenario>
