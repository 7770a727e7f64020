package org.virtloom.connection.simulator.console;

import java.util.function.Consumer;
import org.virtloom.model.text.Text;

/** A line editor with a few commands, behind a simulated machine's screen and each of its serial ports. */
final class SimulatedPrompt {
    private static final int LONGEST_LINE = 1000;

    private final String machine;
    private final Consumer<String> output;
    private final StringBuilder line = new StringBuilder();

    SimulatedPrompt(String machine, Consumer<String> output) {
        this.machine = machine.replaceAll("\\p{Cc}", "?");
        this.output = output;
    }

    void greet() {
        output.accept("\r\n\033[1;33m" + Text.of("console.demo.greeting", machine) + "\033[m\r\n"
                + Text.of("console.demo.help") + "\r\n\r\n" + prompt());
    }

    void type(String text) {
        text.replaceAll("\033[\\[O][0-9;]*.", "").codePoints().forEach(this::type);
    }

    private void type(int character) {
        if (character == '\r' || character == '\3') {
            output.accept("\r\n" + (character == '\r' ? run(line.toString().strip()) : "") + prompt());
            line.setLength(0);
        } else if (character == '\177' && !line.isEmpty()) {
            line.setLength(line.offsetByCodePoints(line.length(), -1));
            output.accept("\b \b");
        } else if (!Character.isISOControl(character) && line.length() < LONGEST_LINE) {
            line.appendCodePoint(character);
            output.accept(Character.toString(character));
        }
    }

    private String run(String command) {
        String[] words = command.split(" +", 2);
        return switch (words[0]) {
            case "" -> "";
            case "clear" -> "\033[H\033[2J";
            case "echo" -> (words.length > 1 ? words[1] : "") + "\r\n";
            case "hostname" -> machine + "\r\n";
            default -> Text.of("console.demo.help") + "\r\n";
        };
    }

    private String prompt() {
        return "\033[32mdemo@" + machine + "\033[m$ ";
    }
}
