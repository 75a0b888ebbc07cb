# For Grafana's provisioning/datasources folder. It needs the plugin grafana-mqtt-datasource.
apiVersion: 1
datasources:
  - name: EcgEdge
    uid: ecgedge
    type: grafana-mqtt-datasource
    jsonData:
      uri: tcp://127.0.0.1:1883
      # username: grafana
    # secureJsonData:
    #   password: $ECGEDGE_PASSWORD
