# One server with a volume: kubectl apply -f config/kubernetes.yaml
# First push the image to your registry, and make the password:
#   kubectl create secret generic tazza --from-literal=password="$(openssl rand -hex 32)"
apiVersion: v1
kind: Service
metadata:
  name: tazza
spec:
  clusterIP: None
  selector:
    app: tazza
  ports:
    - name: redis
      port: 6379
    - name: metrics
      port: 9121
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: tazza
spec:
  serviceName: tazza
  replicas: 1
  selector:
    matchLabels:
      app: tazza
  template:
    metadata:
      labels:
        app: tazza
    spec:
      # Time for the last snapshot.
      terminationGracePeriodSeconds: 120
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
      containers:
        - name: tazza
          image: tazza
          args: [--appendonly, "yes", --maxmemory, 512mb, --metrics-port, "9121"]
          env:
            - name: PASSWORD
              valueFrom:
                secretKeyRef:
                  name: tazza
                  key: password
            # Lines of configuration. Unlike an argument, this does not show in the list of processes.
            - name: TAZZA_DEFAULTS
              value: requirepass $(PASSWORD)
          ports:
            - name: redis
              containerPort: 6379
            - name: metrics
              containerPort: 9121
          # /healthz fails while data loads, which is no reason for a restart.
          readinessProbe:
            httpGet:
              path: /healthz
              port: metrics
            periodSeconds: 5
          livenessProbe:
            tcpSocket:
              port: redis
            initialDelaySeconds: 20
          resources:
            requests:
              cpu: "1"
              memory: 1Gi
            limits:
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: data
              mountPath: /data
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 4Gi
