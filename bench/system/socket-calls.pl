use strict;
use Socket;

socketpair(my $near, my $far, AF_UNIX, SOCK_STREAM, 0) or die $!;
my $buffer = "\0" x 64;
my $total = 0;
for (1 .. $ARGV[0]) {
  syswrite($near, $buffer);
  $total += sysread($far, $buffer, 64);
}
print "$total\n";
