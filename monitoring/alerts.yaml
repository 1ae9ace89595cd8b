# Prometheus alert rules for the gateway. They expect the scrape job to be named iwf.
#
# A labelled counter appears when it first counts, which increase() cannot see. So rules on such
# counters also fire for a series that is new.
groups:
  - name: iwf
    rules:
      - alert: IwfDown
        expr: up{job="iwf"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The gateway does not answer Prometheus."

      - alert: IwfRadioSystemDown
        expr: iwf_radio_link_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "Radio system {{ $labels.system }} cannot be reached."

      - alert: IwfMcpttSystemDown
        expr: iwf_mcptt_server_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "MCPTT system {{ $labels.server }} does not answer."

      - alert: IwfGatewayUeNotAuthorised
        expr: iwf_ue_authorised == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.identity }} is not authorised at {{ $labels.server }}."

      - alert: IwfEmergencyAlertUndelivered
        expr: iwf_alert_deliveries_pending > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "An emergency alert, or its cancellation, has not reached everybody."

      - alert: IwfEmergencyAlertTrouble
        expr: >-
          increase(iwf_alert_events_total{event=~"not-stored|no-group|nobody-to-tell"}[10m]) > 0
          or (iwf_alert_events_total{event=~"not-stored|no-group|nobody-to-tell"} unless iwf_alert_events_total{event=~"not-stored|no-group|nobody-to-tell"} offset 10m)
        labels: {severity: critical}
        annotations:
          summary: "An emergency alert had trouble: {{ $labels.event }}. See the log."

      - alert: IwfTransmissionLost
        expr: >-
          increase(iwf_transmissions_lost_total{reason!~"busy|preempted"}[10m]) > 0
          or (iwf_transmissions_lost_total{reason!~"busy|preempted"} unless iwf_transmissions_lost_total{reason!~"busy|preempted"} offset 10m)
        labels: {severity: warning}
        annotations:
          summary: "A transmission was lost {{ $labels.direction }} on {{ $labels.system }}: {{ $labels.reason }}."

      - alert: IwfAccessTimeSlow
        expr: >-
          histogram_quantile(0.95, sum by (instance, system, direction, le)
          (rate(iwf_access_time_seconds_bucket{call="running"}[15m]))) > 0.3
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "More than 5% of talkers wait over 300 ms, {{ $labels.direction }} on {{ $labels.system }}."

      - alert: IwfCallSetupSlow
        expr: >-
          histogram_quantile(0.95, sum by (instance, system, direction, le)
          (rate(iwf_access_time_seconds_bucket{call="new"}[15m]))) > 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "More than 5% of callers wait over 1 s, {{ $labels.direction }} on {{ $labels.system }}."

      - alert: IwfEventLoopLate
        expr: histogram_quantile(0.99, rate(iwf_event_loop_lag_seconds_bucket[5m])) > 0.02
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The gateway runs more than a voice frame late. It is short of CPU."

      - alert: IwfAdapterRestarted
        expr: >-
          increase(iwf_adapter_restarts_total[10m]) > 0
          or (iwf_adapter_restarts_total unless iwf_adapter_restarts_total offset 10m)
        labels: {severity: warning}
        annotations:
          summary: "The adapter of {{ $labels.system }} was restarted: {{ $labels.cause }}."

      - alert: IwfInternalError
        expr: >-
          increase(iwf_faults_total[10m]) > 0
          or (iwf_faults_total unless iwf_faults_total offset 10m)
        labels: {severity: warning}
        annotations:
          summary: "There was an internal error in {{ $labels.where }}. See the log."

      - alert: IwfCallsNotRecorded
        expr: iwf_history_writing == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Calls go on, but are not recorded. Check the disk."

      - alert: IwfRecordsShed
        expr: >-
          increase(iwf_dropped_total{where="history"}[10m]) > 0
          or (iwf_dropped_total{where="history"} unless iwf_dropped_total{where="history"} offset 10m)
        labels: {severity: warning}
        annotations:
          summary: "Parts of call records were lost: {{ $labels.reason }}."

      - alert: IwfCertificateExpiring
        expr: iwf_tls_left_seconds < 14 * 86400
        labels: {severity: warning}
        annotations:
          summary: "The TLS certificate expires within two weeks."

      - alert: IwfKeysRunningOut
        expr: iwf_keys_left_seconds < 7 * 86400
        labels: {severity: warning}
        annotations:
          summary: "An identity has no key set for a week from now."
