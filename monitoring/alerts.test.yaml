# For `promtool test rules`.
rule_files: [alerts.yaml]
tests:
  - name: the first loss of its kind fires and then clears, and a busy channel never fires
    interval: 1m
    input_series:
      - series: iwf_transmissions_lost_total{system="p25", direction="to-radio", reason="link-down"}
        values: _x20 1x30
      - series: iwf_transmissions_lost_total{system="p25", direction="to-radio", reason="busy"}
        values: 0+1x50
    alert_rule_test:
      - eval_time: 22m
        alertname: IwfTransmissionLost
        exp_alerts:
          - exp_labels: {severity: warning, system: p25, direction: to-radio, reason: link-down}
            exp_annotations: {summary: "A transmission was lost to-radio on p25: link-down."}
      - {eval_time: 40m, alertname: IwfTransmissionLost}

  - name: a link that stays down fires
    interval: 1m
    input_series:
      - {series: 'iwf_radio_link_up{system="p25"}', values: 1 0 1 0 0}
    alert_rule_test:
      - {eval_time: 1m, alertname: IwfRadioSystemDown}
      - eval_time: 4m
        alertname: IwfRadioSystemDown
        exp_alerts:
          - exp_labels: {severity: critical, system: p25}
            exp_annotations: {summary: Radio system p25 cannot be reached.}
