# For whoever runs the service. Alerts about a patient are on the dashboard and the alerts topic.
groups:
  - name: neurodrip
    rules:
      - alert: NeurodripUnreachable
        expr: up{job="neurodrip"} == 0
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "The dashboard does not answer, so nothing is being watched."}
      - alert: NeurodripBrokerDown
        expr: neurodrip_broker_up == 0
        for: 15s
        labels: {severity: critical}
        annotations: {summary: "Kafka takes no records."}
      - alert: NeurodripJobDown
        expr: neurodrip_job_up == 0 and neurodrip_broker_up == 1
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "The Flink job does not answer."}
      - alert: NeurodripCheckpointsFailing
        expr: neurodrip_checkpoints_failing == 1
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "No checkpoint succeeds; check that their folder can be written and has room."}
      - alert: NeurodripFallingBehind
        expr: neurodrip_lag_seconds > 5
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "Blocks wait more than 5 s for the job."}
      - alert: NeurodripSlow
        expr: histogram_quantile(0.99, rate(neurodrip_pipeline_delay_seconds_bucket[5m])) > 0.5
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "One result in a hundred takes more than half a second."}
      - alert: NeurodripRejectingRecords
        expr: rate(neurodrip_rejected_records_total[5m]) > 0.1
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "A producer sends bad records; the topic rejected says why."}
      - alert: NeurodripWithoutSimd
        expr: neurodrip_simd == 0 and neurodrip_job_up == 1
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "The TaskManagers lack --add-modules=jdk.incubator.vector, and code several times slower."}
