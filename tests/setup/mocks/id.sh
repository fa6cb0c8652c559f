#!/usr/bin/env bash
echo "${MOCK_UID:-0}"
