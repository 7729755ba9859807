/* The scripts that install, run against made-up systems, and the completion for bash. */
#include "support/support.h"

/* A system with nothing on its path but a few tools, whose apt-get only notes what it is asked for,
 * and whose libraries are the files in pc/. */
static int make_system(void **state)
{
    int error = empty_scratch(state);
    shell_output("mkdir bin pc include && for tool in sh cat dirname env id sort xargs echo "
                 "pkg-config; do for folder in $(echo \"$PATH\" | tr : ' '); do "
                 "[ ! -x $folder/$tool ] || { ln -s $folder/$tool bin; break; }; done; done");
    write_file("bin/apt-get", "#!/bin/sh\necho \"$@\" >>asked\n");
    write_file("bin/sudo", "#!/bin/sh\nexec \"$@\"\n");
    write_file("bin/fc-list", "#!/bin/sh\necho \"$1\"\n");
    write_file("bin/cc", "#!/bin/sh\nread -r _ name; [ -e \"include/$name\" ]\n");
    shell_output("chmod +x bin/apt-get bin/sudo bin/fc-list bin/cc");
    return error;
}

static void give_library(const char *module, const char *version)
{
    write_file(text_of("pc/%s.pc", module),
               text_of("Name: %s\nDescription: made up\nVersion: %s\n", module, version));
}

/* The versions of Debian 11, where libdeflate has a header but no file for pkg-config. */
static void give_old_libraries(void)
{
    const char *libraries[][2] = {{"cairo-svg", "1.16.0"}, {"cairo-pdf", "1.16.0"},
                                  {"cairo-ps", "1.16.0"},  {"pangocairo", "1.46.2"},
                                  {"glib-2.0", "2.66.8"},  {"fontconfig", "2.13.1"},
                                  {"mpfr", "4.1.0"}};
    for (size_t i = 0; i < COUNT_OF(libraries); i++)
        give_library(libraries[i][0], libraries[i][1]);
    write_file("include/<libdeflate.h>", "");
}

static Result run_script(const char *script)
{
    return shell("env -i PATH=\"$PWD/bin\" PKG_CONFIG_LIBDIR=\"$PWD/pc\" sh \"$TOP\"/scripts/%s",
                 script);
}

static void libdeflate_needs_only_its_header(void **state)
{
    give_old_libraries();
    assert_int_equal(run_script("setup.sh").status, 0);
    assert_int_not_equal(shell("test -e asked").status, 0);
    shell_output("rm include/*");
    Result result = run_script("check-libraries.sh");
    assert_int_equal(result.status, 1);
    assert_string_equal(result.err, "libdeflate is missing; run `make setup`\n");
}

static void a_library_that_is_too_old_is_named(void **state)
{
    give_old_libraries();
    give_library("pangocairo", "1.44.7");
    const char *scripts[] = {"setup.sh", "check-libraries.sh"};
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        Result result = run_script(scripts[i]);
        assert_int_equal(result.status, 1);
        assert_has(result.err, "Pango 1.44.7 is too old: billiards needs 1.46 or later");
        assert_lacks(result.err, "make setup");
    }
}

static void setup_never_asks_to_be_run_again(void **state)
{
    give_old_libraries();
    shell_output("rm pc/mpfr.pc");
    Result result = run_script("setup.sh");
    assert_has(shell_output("cat asked"), " libmpfr-dev\n");
    assert_int_equal(result.status, 1);
    assert_has(result.err, "MPFR 4.0 or later");
    assert_lacks(result.err, "make setup");
}

static void setup_finds_the_llvm_of_homebrew(void **state)
{
    give_old_libraries();
    write_file("bin/brew",
               "#!/bin/sh\n[ $1 = --prefix ] && echo \"$PWD\" || echo \"$@\" >>asked\n");
    shell_output("chmod +x bin/brew && rm bin/apt-get");
    assert_has(run_script("setup.sh lint").out, "llvm");
    shell_output("mkdir -p opt/llvm/bin && cp bin/sudo opt/llvm/bin/clang-tidy");
    assert_lacks(run_script("setup.sh lint").out, "llvm");
}

static void the_docs_state_the_least_versions(void **state)
{
    assert_string_equal(
        shell_output(
            "sed -n 's/^\\([A-Za-z]*\\)|\\([0-9.]*\\)|.*/| \\1 | \\2 |/p' "
            "\"$TOP\"/scripts/check-libraries.sh | grep -cFf - \"$TOP\"/docs/installing.md"),
        "6\n");
}

static void the_man_page_has_the_version_of_the_program(void **state)
{
    shell_output(
        "head -n 1 \"$TOP\"/docs/billiards.1 | grep -F \"\\\"$(billiards --version)\\\"\"");
}

/* What Tab offers for the last of the words, each with a space before and after it. */
static const char *offers(const char *words)
{
    return shell_output("bash -c '. \"$TOP\"/scripts/completion.bash; COMP_WORDS=(billiards %s); "
                        "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _billiards; "
                        "printf \" %%s \" \"${COMPREPLY[@]}\"'",
                        words);
}

static void tab_completes_commands_options_and_configs(void **state)
{
    shell_output("mkdir cases && touch 'circle one.ini' circle.txt");
    assert_string_equal(offers("c"), " check  cases  circle one.ini ");
    assert_string_equal(offers("info ci"), " circle one.ini ");
    assert_string_equal(offers("f.ini -o c"), " cases ");
    assert_string_equal(offers("f.ini -f svg,p"), " svg,pdf  svg,png ");
    assert_string_equal(offers("info f.ini --j"), " --json ");
    assert_lacks(offers("orbit f.ini --"), "--watch");
    assert_has(offers("example ta"), " tangle ");
    write_file("f.ini", "[defaults]\n[first]\n[ second one ] # a comment\n");
    assert_string_equal(offers("f.ini --only \"\""), " first  second\\ one ");
    assert_string_equal(offers("--only = f f.ini --only = f"), " first ");
}

static void tab_knows_every_format_and_option(void **state)
{
    const char *formats = offers("-f \"\"");
    for (size_t i = 0; FORMATS[i]; i++)
        assert_has(formats, text_of(" %s ", FORMATS[i]->name));
    const char *known = text_of("%s%s%s", offers("example --"), offers("draw -"), offers("info -"));
    const char *option = shell_output("billiards --help | grep -oE ' --?[a-z]+' | tr -d ' '");
    assert_has(option, "--watch\n");
    for (; *option; option = strchr(option, '\n') + 1)
        assert_has(known, text_of(" %.*s ", (int)strcspn(option, "\n"), option));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(libdeflate_needs_only_its_header, make_system),
        cmocka_unit_test_setup(a_library_that_is_too_old_is_named, make_system),
        cmocka_unit_test_setup(setup_never_asks_to_be_run_again, make_system),
        cmocka_unit_test_setup(setup_finds_the_llvm_of_homebrew, make_system),
        cmocka_unit_test_setup(the_docs_state_the_least_versions, empty_scratch),
        cmocka_unit_test_setup(the_man_page_has_the_version_of_the_program, empty_scratch),
        cmocka_unit_test_setup(tab_completes_commands_options_and_configs, empty_scratch),
        cmocka_unit_test_setup(tab_knows_every_format_and_option, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
