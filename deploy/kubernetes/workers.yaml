# Workers for a coordinator inside or outside this cluster. They need the secret pellsweep-join.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pellsweep-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: pellsweep, app.kubernetes.io/component: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: pellsweep, app.kubernetes.io/component: worker }
    spec:
      automountServiceAccountToken: false
      # Otherwise a service named pellsweep would set variables that start with PELLSWEEP_.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: pellsweep
          args: [worker, --join-file, /run/join/join]
          env:
            - { name: PELLSWEEP_LOG_FORMAT, value: json }
          # The limit sets the number of threads. The small request makes it yield to other pods.
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { cpu: "4", memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: join, mountPath: /run/join, readOnly: true }
      volumes:
        - name: join
          secret: { secretName: pellsweep-join, defaultMode: 0440 }
