# The same as lines.spvm.
use strict;
open my $file, "<", $ARGV[0] or die $!;
my $bytes = 0;
while (my $line = <$file>) { $bytes += length $line; }
print "$. $bytes\n";
