# Alert rules for one store. Name this file under rule_files, and scrape every node in a job called area-actors:
#
#   scrape_configs:
#     - job_name: area-actors
#       authorization: {credentials_file: /etc/prometheus/area-actors-read-key}
#       static_configs: [{targets: ["node1:5080", "node2:5080"]}]
#
# GET /v1/alarms and the live page name the bag, the cell and what to do. The runbook is in docs/operating.md.
groups:
  - name: area-actors
    rules:
      - alert: StoreNeedsAPerson
        expr: max by (kind) (areaactors_alarms_active{kind!="waitingTooLong",kind!="bagsForgotten"}) > 0
        labels: {severity: critical}
        annotations:
          summary: "The store has {{ $value }} alarm(s) of the kind {{ $labels.kind }}."
          description: "GET /v1/alarms says where, and what to do."

      - alert: StoreWorkWaitsTooLong
        expr: max(areaactors_alarms_active{kind="waitingTooLong"}) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} queue(s) or request(s) have stood still for too long."
          description: "GET /v1/alarms names them. Look for a pause, blocked cells or a full store."

      - alert: StoreHasForgottenBags
        expr: max(areaactors_alarms_active{kind="bagsForgotten"}) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} flight(s) have bags that are long past due, and that no request is owed."
          description: "GET /v1/alarms names the flights."

      - alert: StoreNodeUnreachable
        expr: up{job="area-actors"} == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped."
          description: "The node is down, or the scrape's key is wrong. In a cluster, the others take over its areas."

      # Only the coordinator's node reports this gauge, and it has a series for each kind even when all is well.
      - alert: StoreHasNoCoordinator
        expr: absent(areaactors_alarms_active)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No node reports for the store, so it takes no calls and raises no alarms."
          description: "Check the nodes and the database. GET /health/ready says what does not answer."

      # The counter appears with its first restart, which increase() alone would miss.
      - alert: StorePartRestarts
        expr: >
          increase(areaactors_restarts_total[10m]) > 0
          or (areaactors_restarts_total unless last_over_time(areaactors_restarts_total[1h] offset 10m))
        labels: {severity: warning}
        annotations:
          summary: "An area or the coordinator on {{ $labels.instance }} has restarted ({{ $labels.cause }})."
          description: "The node's log says why. The cause journal means that the database was away or full."

      - alert: StoreLeftPaused
        expr: sum(areaactors_areas_paused) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} area(s) have been paused for half an hour."
          description: "If the floor is clear, resume with DELETE /v1/pause."

      - alert: StoreCellsLeftBlocked
        expr: sum(areaactors_cells_blocked) > 0
        for: 12h
        labels: {severity: info}
        annotations:
          summary: "The store has had blocked cells for twelve hours, and has {{ $value }} now."
          description: "GET /v1/blocked-cells says by whom, why and since when."
