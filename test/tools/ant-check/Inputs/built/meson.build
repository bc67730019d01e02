project('sample', 'c', 'cpp')
flags = ['-DTEXT="a \'é\' $5"']
static_library('sample', 'one.c', 'two.cpp', c_args: flags, cpp_args: flags,
  c_pch: 'pch/first.h')
