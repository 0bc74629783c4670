# Prometheus rules for the job "ledvogter", which scrapes /metrics on each server.
# They watch the watchman. The crossings' own alarms belong on the operator's screen.
groups:
  - name: ledvogter
    rules:
      - alert: LedvogterNoActiveServer
        expr: absent(ledvogter_active == 1)
        for: 30s
        labels: { severity: critical }
        annotations: { summary: No crossing is being watched. }

      - alert: LedvogterServerDown
        expr: up{job="ledvogter"} == 0
        for: 2m
        labels: { severity: warning }
        annotations: { summary: '{{ $labels.instance }} does not answer, so there is no standby.' }

      - alert: LedvogterBrokerLost
        expr: ledvogter_broker_up == 0
        for: 30s
        labels: { severity: critical }
        annotations: { summary: The broker is away and every crossing is unknown. }

      - alert: LedvogterJournalFailing
        expr: ledvogter_journal_failing == 1
        for: 30s
        labels: { severity: critical }
        annotations: { summary: The database cannot be written and commands are refused. }

      - alert: LedvogterBacklogGrowing
        expr: ledvogter_journal_backlog > 80000
        labels: { severity: warning }
        annotations: { summary: Many events wait in the local log for the database. }

      - alert: LedvogterDiskLow
        expr: ledvogter_disk_low == 1
        labels: { severity: warning }
        annotations: { summary: The disk of the data folder is nearly full. }

      - alert: LedvogterBackupFailing
        expr: ledvogter_backup_failing == 1
        labels: { severity: warning }
        annotations: { summary: A backup is overdue or has failed. The log has the cause. }

      - alert: LedvogterHighAlarmUnattended
        expr: ledvogter_unacknowledged_alarms{priority="high"} > 0
        for: 10m
        labels: { severity: critical }
        annotations: { summary: High alarms have stood unacknowledged for ten minutes. }

      - alert: LedvogterCallsFailing
        expr: increase(ledvogter_calls_total{result="failed"}[30m]) > 2
        labels: { severity: warning }
        annotations: { summary: Maintenance cannot be called. The outbox has the cause. }

      - alert: LedvogterMessagesRejected
        expr: sum by (cause) (rate(ledvogter_rejected_total{cause!="not-mapped"}[10m])) > 0
        for: 30m
        labels: { severity: warning }
        annotations: { summary: 'Messages keep being rejected as {{ $labels.cause }}.' }
