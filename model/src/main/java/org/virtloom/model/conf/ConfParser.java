package org.virtloom.model.conf;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.virtloom.model.text.Text;

/** Parses libvirt's {@code key = value} syntax. It also accepts some harmless mistakes that libvirt rejects. */
final class ConfParser {
    /** One statement. */
    record Setting(int line, String key, ConfValue value) {}

    /** Receives a warning for each mistake that was accepted. */
    interface Warnings {
        void warn(int line, Text cause);
    }

    private static final int END = -1;
    private static final int DEEPEST_LIST = 32;
    private static final int MOST_VALUES = 20_000;
    private static final int LONGEST_WORD = 65_536;
    private static final String TRIPLE_QUOTE = "\"\"\"";
    private static final String CURLY_QUOTES = "“”„‘’«»";

    private final String text;
    private final Warnings warnings;
    private final Set<String> warned = new HashSet<>();
    private int at;
    private int line = 1;
    private int values;

    private ConfParser(String text, Warnings warnings) {
        this.text = text;
        this.warnings = warnings;
    }

    static List<Setting> parse(String text, Warnings warnings) throws ConfSyntaxException {
        return new ConfParser(text, warnings).settings();
    }

    private List<Setting> settings() throws ConfSyntaxException {
        List<Setting> settings = new ArrayList<>();
        skipSpaceAndComments(false);
        while (peek() != END) {
            settings.add(setting());
            skipBlanks();
            if (peek() == ';') {
                advance();
            } else if (peek() != END && peek() != '#' && !atLineEnd()) {
                throw unexpected("conf.expectedLineEnd");
            }
            skipSpaceAndComments(false);
        }
        return settings;
    }

    private Setting setting() throws ConfSyntaxException {
        if (!isLetter(peek())) {
            throw unexpected("conf.expectedKey");
        }
        int keyLine = line;
        String key = takeWhile(next -> isLetter(next) || isDigit(next) || next == '_');
        skipBlanks();
        if (peek() != '=') {
            throw unexpected("conf.expectedEquals");
        }
        advance();
        skipBlanks();
        return new Setting(keyLine, key, value(0));
    }

    private ConfValue value(int depth) throws ConfSyntaxException {
        if (++values > MOST_VALUES) {
            throw new ConfSyntaxException(line, Text.of("conf.tooMany", MOST_VALUES));
        }
        int first = peek();
        if (first == '"' || first == '\'') {
            return string();
        }
        if (first == '[') {
            return list(depth + 1);
        }
        if (isDigit(first) || first == '-' || first == '+') {
            return number();
        }
        if (CURLY_QUOTES.indexOf(first) >= 0) {
            throw new ConfSyntaxException(line, Text.of("conf.curlyQuotes"));
        }
        throw unexpected(isLetter(first) ? "conf.unquoted" : "conf.expectedValue");
    }

    private ConfValue number() throws ConfSyntaxException {
        int start = at;
        if (!isDigit(peek())) {
            advance();
        }
        if (takeWhile(ConfParser::isDigit).isEmpty()) {
            throw unexpected("conf.expectedDigit");
        }
        return new ConfValue.Numeral(line, text.substring(start, at));
    }

    // The syntax has no escapes: a backslash is an ordinary character.
    private ConfValue string() throws ConfSyntaxException {
        int firstLine = line;
        String quote = text.startsWith(TRIPLE_QUOTE, at) ? TRIPLE_QUOTE : Character.toString(peek());
        at += quote.length();
        int start = at;
        while (!text.startsWith(quote, at)) {
            if (peek() == END || (atLineEnd() && quote.length() == 1)) {
                throw new ConfSyntaxException(firstLine, Text.of("conf.openString", quote));
            }
            advance();
        }
        if (at - start > LONGEST_WORD) {
            throw new ConfSyntaxException(firstLine, Text.of("conf.tooLong", LONGEST_WORD));
        }
        String content = text.substring(start, at);
        at += quote.length();
        return new ConfValue.Quoted(firstLine, content);
    }

    private ConfValue list(int depth) throws ConfSyntaxException {
        int firstLine = line;
        if (depth > DEEPEST_LIST) {
            throw new ConfSyntaxException(line, Text.of("conf.tooDeep", DEEPEST_LIST));
        }
        List<ConfValue> items = new ArrayList<>();
        boolean separated = true;
        advance();
        skipSpaceAndComments(true);
        while (peek() != ']') {
            if (peek() == END) {
                throw new ConfSyntaxException(firstLine, Text.of("conf.openList"));
            }
            if (separated) {
                items.add(value(depth));
            } else if (peek() == ',') {
                advance();
            } else {
                throw unexpected("conf.expectedComma");
            }
            separated = !separated;
            skipSpaceAndComments(true);
        }
        advance();
        return new ConfValue.Sequence(firstLine, items);
    }

    private void skipSpaceAndComments(boolean inList) {
        skipBlanks();
        while (atLineEnd() || peek() == '#') {
            if (peek() != '#') {
                advance();
            } else {
                if (inList) {
                    warnOnce("conf.commentInList");
                }
                takeWhile(next -> !atLineEnd());
            }
            skipBlanks();
        }
    }

    private void skipBlanks() {
        while (peek() == '\t' || (peek() != END && Character.getType(peek()) == Character.SPACE_SEPARATOR)) {
            if (peek() != ' ' && peek() != '\t') {
                warnOnce("conf.oddSpace");
            }
            advance();
        }
    }

    private void warnOnce(String key) {
        if (warned.add(key)) {
            warnings.warn(line, Text.of(key));
        }
    }

    private String takeWhile(IntPredicate accepted) {
        int start = at;
        while (peek() != END && accepted.test(peek())) {
            advance();
        }
        return text.substring(start, at);
    }

    private void advance() {
        char passed = text.charAt(at++);
        if (passed == '\n' || (passed == '\r' && peek() != '\n')) {
            line++;
        }
    }

    private int peek() {
        return at < text.length() ? text.charAt(at) : END;
    }

    private boolean atLineEnd() {
        return peek() == '\n' || peek() == '\r';
    }

    private ConfSyntaxException unexpected(String key) {
        Text found;
        if (peek() == END || atLineEnd()) {
            found = Text.of("conf.lineEnd");
        } else {
            found = Text.verbatim(
                    peek() > ' ' && peek() <= '~'
                            ? "'" + text.charAt(at) + "'"
                            : String.format("U+%04X", text.codePointAt(at)));
        }
        return new ConfSyntaxException(line, Text.of(key, found));
    }

    private static boolean isLetter(int next) {
        return (next >= 'a' && next <= 'z') || (next >= 'A' && next <= 'Z');
    }

    private static boolean isDigit(int next) {
        return next >= '0' && next <= '9';
    }
}
