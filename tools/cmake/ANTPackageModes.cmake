# CPack runs this on the files that it is about to pack. Their directories would
# otherwise have the umask of the user who builds the package.
execute_process(COMMAND chmod -R go+rX,go-w "${CPACK_TEMPORARY_DIRECTORY}"
  COMMAND_ERROR_IS_FATAL ANY)
