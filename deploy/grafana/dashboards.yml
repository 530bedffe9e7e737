apiVersion: 1
providers:
  - name: neurodrip
    type: file
    options: {path: /etc/grafana/dashboards}
