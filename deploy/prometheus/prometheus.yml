global:
  scrape_interval: 5s
  evaluation_interval: 5s
rule_files: [rules.yml]
scrape_configs:
  - job_name: neurodrip
    authorization: {credentials_file: /token}
    static_configs:
      - targets: ["dashboard:8787"]
