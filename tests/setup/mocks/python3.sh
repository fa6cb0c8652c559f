#!/usr/bin/env bash
# pip, which lays NVIDIA's wheels out and then ends in the way that $MOCK_PIP names.
[[ $* =~ --target\ ([^ ]+) ]] || exit 0
echo "python3 $*" >>"${work:?}/calls"
toolkit=${BASH_REMATCH[1]}/nvidia/cu13
mkdir -p "$toolkit"/{bin,lib}
cp "$work/mocks/nvcc.sh" "$toolkit/bin/nvcc"
touch "$toolkit/lib/libcudart.so.13"
case ${MOCK_PIP:-} in
  fails) echo "ERROR: Connection broken" >&2 && exit 1 ;;
  interrupted) kill -INT "$PPID" && exit 1 ;;
  killed) kill -KILL "$PPID" ;;
  hollow) rm "$toolkit/bin/nvcc" ;;
esac
