#!/usr/bin/env bash
# A driver that runs CUDA $MOCK_DRIVER, with GPUs of the compute capabilities in $MOCK_GPUS.
if [[ ${MOCK_DRIVER:-} == broken ]]; then
  echo "Failed to initialize NVML: Driver/library version mismatch"
  exit 18
elif [[ ${1:-} == --query-gpu=compute_cap ]]; then
  tr ' ' '\n' <<<"${MOCK_GPUS:-8.9}"
else
  echo "| NVIDIA-SMI 580.65.06     Driver Version: 580.65.06     CUDA Version: ${MOCK_DRIVER:-13.0}     |"
fi
