#!/usr/bin/env bash
# Builds the solution and runs every test. On Debian or Ubuntu it first installs what they need beside the .NET SDK.
# Arguments go to `dotnet test`, such as --filter.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MASSTRANSIT_USAGE_TELEMETRY=false

install_missing() {
  local missing=() as_root=() policy=/usr/sbin/policy-rc.d
  [ -x /usr/lib/rabbitmq/bin/rabbitmq-server ] || missing+=(rabbitmq-server)
  compgen -G '/usr/lib/postgresql/*/bin/initdb' > /dev/null || missing+=(postgresql)
  command -v chromium > /dev/null || missing+=(chromium)
  [ -x /usr/sbin/pgbouncer ] || missing+=(pgbouncer)
  command -v prometheus > /dev/null || missing+=(prometheus)
  /usr/bin/python3 -c 'import pika' 2> /dev/null || missing+=(python3-pika)
  command -v cc > /dev/null && [ -f /usr/include/stdio.h ] || missing+=(gcc libc6-dev)
  [ ${#missing[@]} -gt 0 ] || return 0
  command -v apt-get > /dev/null || { echo "The tests need Debian or Ubuntu with: ${missing[*]}" >&2; exit 2; }

  echo "Installing ${missing[*]}"
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  (
    # The tests run private servers, so the packages' own must not start: neither now nor at the next boot.
    if [ ! -e $policy ]; then
      trap '"${as_root[@]}" rm -f $policy' EXIT
      printf '#!/bin/sh\nexit 101\n' | "${as_root[@]}" install -m 755 /dev/stdin $policy
    fi
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" > /dev/null
    for package in "${missing[@]}"; do
      case $package in rabbitmq-server | postgresql | pgbouncer | prometheus) "${as_root[@]}" systemctl disable "$package" 2> /dev/null || true ;; esac
    done
  )
}

install_missing
dotnet build Orchestrator.sln -c Release -v quiet

results=artifacts/test-results
rm -rf $results
status=0

# One project at a time, since solvers that use every core would starve the servers.
dotnet test Orchestrator.sln -c Release --no-build -m:1 --logger trx --results-directory $results --blame-hang-timeout 5m --blame-hang-dump-type none "$@" || status=$?

total() { cat $results/*.trx 2> /dev/null | grep -o '<Counters [^>]*' | grep -o " $1=\"[0-9]*" | awk -F'"' '{ sum += $2 } END { print sum + 0 }'; }
failed=$(total failed)

# A test process that crashes reports no failed test.
[ $status = 0 ] || [ "$failed" != 0 ] || failed=1
echo "$(total passed) passed, $failed failed"
exit $status
