# cmake -DFILES=A;B -DOUTPUT=SOURCE -P Digest.cmake writes a C source that holds
# a digest of the files.

set(digests "")
foreach(file IN LISTS FILES)
  file(SHA1 "${file}" digest)
  string(APPEND digests "${digest}")
endforeach()
file(WRITE "${OUTPUT}" "const char antSiblingsDigest[] = \"${digests}\";\n")
