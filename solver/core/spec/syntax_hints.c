#include "core/spec/syntax_hints.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

/* Regular expressions for the end of the text before the faulty token, and for the text from that token on.
 */
typedef struct {
    const char *before, *after, *explanation;
} slip;

#define AT_START "^\\s*"
#define AFTER_VALUE "([\\d\"}\\]]|true|false|null)\\s*"

/* The first that fits is taken. */
static const slip SLIPS[] = {
    {AT_START, "@", "To send a file, use curl --data-binary @FILE."},
    {AT_START, "[^{]*\\.json\\s*$", "That is a file's name: put @ before it, as in curl -d @job.json."},
    {AT_START, "'\\s*\\{",
     "Single quotes stand around the whole text, as cmd.exe leaves them in. Put the spec in a file, and send it with curl -d @job.json."},
    {"", "`", "The backticks around a block of code are no part of it; leave them out."},
    {AT_START, "(\\$ )?(curl|kerato) ", "That is a whole command; keep only the spec, from { to }."},
    {AT_START, "(---|#[^{]*$|[\\w.]+:[^{]*($|\\n\\s*[\\w.]+:))",
     "This looks like YAML. Write it as JSON, as in {\"model\": {\"K\": 5}}."},
    {AT_START, "%7[Bb]", "The text is URL-encoded; send it as it is."},
    {AT_START "\\[?", "([\\w.]+\\]\\s*\\n|[\\w.]+\\s*=[^{]*$)",
     "This looks like TOML or a form. Write it as JSON, as in {\"model\": {\"K\": 5}}."},
    {AT_START "\"[^\"]*\"\\s*", ":", "The spec needs { before it and } after it."},
    {AT_START, "\\pL[^{]*\\{", "Words stand before the spec; keep only what is from { to }."},
    {"\\{", "\\\\rtf", "The file is rich text; save it as plain text."},
    {"", "\\\\\"",
     "The quotes have backslashes before them, which only a shell would remove; leave those out."},
    {"", "&(quot|#34);", "The quotes are written as in HTML; replace each &quot; by \"."},
    {"", "['“”„‘’«»″]", "Strings and keys need plain double quotes."},
    {"", "\"[^\"\\n]*[“”]", "A string ends in a curly quote; strings and keys need plain double quotes."},
    {"", "[\\p{Z}\\p{Cf}]",
     "There is an invisible character here, such as a no-break space; type the line anew."},
    {"", "[−–—‐‑]", "That is a typeset dash; write a plain minus, -."},
    {"", "(//|/\\*|#)", "JSON has no comments."},
    {"", "(\\.\\.\\.|…)", "The dots stand for something that was left out; fill it in, or remove them."},
    {"\\d,", "\\d",
     "That is a decimal comma, or one between thousands. Write 2.5 and 1000, not 2,5 and 1,000."},
    {"", "-?\\.\\d", "A number needs a digit before its point, as in 0.5."},
    {"", "-?\\d+\\.(?!\\d)", "A number needs a digit after its point, as in 5.0."},
    {"", "(\\+\\d|-?0\\d)", "A number may not begin with a plus or an extra zero."},
    {"\\d\\s*", "[*/^×+]", "JSON does no arithmetic; write the result, such as 0.25 or 1e-3."},
    {"", "(True|False|None|TRUE|FALSE|NULL)\\b", "JSON spells these true, false and null."},
    {"", "-?(?i:nan|inf|infinity)\\b", "JSON has no NaN or infinity; give a number."},
    {"[:\\[,]\\s*", "-?[\\d.]+(?![eE][-+]?\\d)\\pL",
     "A number may have no unit after it; all values are in model units."},
    {"\\d ?", "[\\pL°%]+\\s*[,}\\]]", "A number may have no unit after it; all values are in model units."},
    {",\\s*", "[}\\]]", "The last item may not be followed by a comma."},
    {",\\s*", ",", "There are two commas in a row."},
    {"", "\\(", "A list needs square brackets, as in [1, 2]."},
    {"[{,]\\s*\"[^\"]*\"\\s*", "[=\\d{\\[：]", "A colon must stand between a key and its value."},
    {"[{,]\\s*", "[\\pL_][\\pL\\w.]*\\s*[:=]", "Keys need double quotes; a shell may have removed them."},
    {"[:\\[,]\\s*", "\\pL", "Text needs double quotes around it."},
    {AFTER_VALUE, "[;，]", "Items are separated by plain commas."},
    {"", "\"([^\"\\\\\\n]|\\\\.)*\\n",
     "A string may not run over the end of its line; is its closing quote missing?"},
    {"", "\"([^\"\\\\]|\\\\[\"\\\\/bfnrt])*\\\\[^\"\\\\/bfnrtu]", "A backslash in a string must be doubled."},
    {AFTER_VALUE, "[-\\d\"{\\[]", "A comma is missing before this item."},
    {AFTER_VALUE, "[}\\]]", "This bracket does not match the one that is open."}};

static const char *token_end(const char *at) {
    size_t word = strspn(at, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "+-._");
    if (word > 0)
        return at + word;
    if (*at != '"')
        return g_utf8_next_char(at);
    at++;
    while (*at && *at != '"')
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return *at ? at + 1 : at;
}

/* jansson tells where it stopped reading, which is within or just after the faulty token. */
static const char *faulty_token(const char *text, int position) {
    const char *at = text + strspn(text, " \t\n");
    while (*at && token_end(at) < text + position) {
        at = token_end(at);
        at += strspn(at, " \t\n");
    }
    return at;
}

static bool fits(const slip *known, const char *before, const char *after) {
    g_autofree char *ending = g_strconcat(known->before, "\\z", NULL);
    return g_regex_match_simple(known->after, after, G_REGEX_ANCHORED, 0) &&
           g_regex_match_simple(ending, before, 0, 0);
}

const char *syntax_hint(const char *text, const json_error_t *error) {
    enum { CONTEXT = 300 }; /* bytes on each side */
    const char *token = faulty_token(text, error->position), *from = token - MIN(token - text, CONTEXT);
    g_autofree char *before = g_utf8_make_valid(from, token - from);
    g_autofree char *after = g_utf8_make_valid(token, (gssize)strnlen(token, CONTEXT));
    enum json_error_code code = json_error_code(error);
    if (code == json_error_premature_end_of_input)
        return "The text ends too soon: a closing quote or bracket is missing.";
    if (code == json_error_end_of_input_expected && *token != '`' && *token != ':' && strchr(text, '{'))
        return "Something follows the } that closes the spec. Remove it, or check that the brackets pair up.";
    for (size_t k = 0; k < G_N_ELEMENTS(SLIPS); k++)
        if (fits(&SLIPS[k], before, after))
            return SLIPS[k].explanation;
    return NULL;
}
