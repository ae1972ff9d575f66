import path from "node:path";
import { expect, test } from "vitest";
import { compilationOf } from "../src/native/commands";
import { readConfig } from "../src/native/config";
import { folderWith } from "./support/spvm.js";

function configFrom(text, others = {}) {
  return readConfig(path.join(folderWith({ "My.config": text, ...others }), "My.config"));
}

function withConfig(statements) {
  return configFrom(`my $config = SPVM::Builder::Config->new_c99;\n${statements}\n$config;`);
}

test.for([
  ["new_c99", "c", "c99"], ["new_gnu99(file => __FILE__)", "c", "gnu99"], ["new_c", "c", undefined], ["new_cpp17", "cpp", "c++17"],
  ["new(ext => 'cc', std => 'c++20')", "cc", "c++20"],
])("%s", ([constructor, extension, standard]) => {
  const config = configFrom(`SPVM::Builder::Config->${constructor}`);
  expect([config.text("ext"), config.text("std")]).toEqual([extension, standard]);
});

test("the usual forms of Perl", () => {
  const config = withConfig(String.raw`
use File::Basename 'dirname';
my $here = dirname __FILE__;
my @sources = qw(
  a.c b/c.c
);
push @sources, "d" . '.c' unless $^O eq 'MSWin32';
$config->add_source_file(@sources)->add_include_dir("$here/inc", File::Spec->catdir($here, "more"));

=pod

$config->add_lib("never");

=cut

if ($^O =~ /^mswin/i) { $config->add_lib('ws2_32'); }
elsif (-d $here && !-e "$here/none") { $config->add_lib("z"); } # a comment
else { die "no"; }
for my $name ("A", "B") { $config->add_define("HAS_$name=" . ($ENV{SPVM_NO_SUCH_VARIABLE} // 1)); }
$config->add_static_lib(SPVM::Builder::LibInfo->new(config => $config, name => 'png'));
push @{$config->warn_ccflags}, split " ", " -Wall  -Wextra";
$config->use_resource('Resource::One');`);
  const here = path.dirname(config.file);
  expect(config.list("source_files")).toEqual(["a.c", "b/c.c", "d.c"]);
  expect(config.list("include_dirs")).toEqual([`${here}/inc`, `${here}/more`]);
  expect(config.libraries().map(({ name, isStatic }) => [name, isStatic])).toEqual([["z", false], ["png", true]]);
  expect(config.list("defines")).toEqual(["HAS_A=1", "HAS_B=1"]);
  expect(config.list("warn_ccflags")).toEqual(["-Wall", "-Wextra"]);
  expect([...config.resources.keys()]).toEqual(["Resource::One"]);
});

test("a config of a mode loads its base, and an application names archives", () => {
  const folder = folderWith({
    "app.config": `my $global = SPVM::Builder::Config::Exe->new; $global->use_spvm_archive("one"); $global;`,
    "app.test.config": `my $c = SPVM::Builder::Config::Util::load_base_config(__FILE__); $c->use_spvm_archive("two"); $c;`,
  });
  expect(readConfig(`${folder}/app.test.config`).list("spvm_archives")).toEqual(["one", "two"]);
});

test("flags become separate arguments, and their text stays text", () => {
  const config = withConfig(String.raw`$config->optimize("-O0 -g"); $config->add_define('TEXT="a $(b); c"');
    $config->add_ccflag("", "-I/with space -DX", q(-include 'my file.h'));`);
  const { command } = compilationOf(config, "My.c", []);
  expect(command).toEqual(expect.arrayContaining(["-O0", "-g", '-DTEXT="a $(b); c"', "-I/with space", "-DX", "-include", "my file.h"]));
  expect(command).not.toContain("");
});

test.for([
  ["my $flags = `pkg-config --cflags x`;", '"`" is outside the part of Perl'],
  ['system("true");', "system is not among the functions"],
  ["$config->add_before_compile_cb(sub { 1 });", '"sub" is outside the part of Perl'],
  ["$config->add_sauce_file('a.c');", "the method add_sauce_file of a config is not supported"],
  ["$config->add_lib($missing);", "the variable $missing is not known here"],
  ["$config->libs('z');", 'expected a list in [ ] here, but found "z"'],
  ["$config->global->build_type('Fast');", 'but it is "Fast"'],
  ["$config->use_resource('../x');", '"../x" is not the name of a class'],
  ["$config->add_lib('z);", "this string has no closing '"],
  ["SPVM::Builder::Config::Util::load_config(__FILE__);", "loads itself"],
  ['die "needs a GPU";', "needs a GPU"],
])("%s is refused at its line", ([statement, reason]) => {
  expect(() => withConfig(statement)).toThrow(reason);
  expect(() => withConfig(statement)).toThrow(/My\.config:2: .*\n {4}2 \| /);
});

test("a config must end with its object", () => {
  expect(() => configFrom("my $config = SPVM::Builder::Config->new; 1;")).toThrow("must end with its config");
});
