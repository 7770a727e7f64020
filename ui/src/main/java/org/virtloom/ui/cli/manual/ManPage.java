package org.virtloom.ui.cli.manual;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.text.Messages;

/** The man page, in roff. */
final class ManPage {

    private final List<String> lines = new ArrayList<>();

    private ManPage() {}

    static String of(Usage root) {
        ManPage page = new ManPage();
        page.lines.addAll(List.of(".TH VIRTLOOM 1 \"\" Virtloom \"User Commands\"", ".nh", ".ad l"));
        page.section("NAME", root.name() + " \\- " + text(Messages.get("manual.name")));
        page.section("SYNOPSIS", bold(root.name()) + " [" + italic("options") + "]");
        root.commands().forEach(command -> page.lines.addAll(List.of(".br", synopsis(root, command))));
        page.section("DESCRIPTION", text(root.description()));
        page.section("OPTIONS");
        root.flags().forEach(page::flag);
        page.section("COMMANDS", text(Messages.get("manual.commands")));
        root.commands().forEach(page::command);
        page.reference();
        return String.join("\n", page.lines) + "\n";
    }

    private void command(Usage command) {
        lines.addAll(List.of(".SS " + text(command.name()), text(command.description())));
        command.operands().forEach(operand -> item(italic(operand.label()), operand.description()));
        ownFlags(command).forEach(this::flag);
    }

    private void reference() {
        section("ENVIRONMENT");
        item(bold("LIBVIRT_DEFAULT_URI"), Messages.get("manual.defaultUri"));
        section("FILES");
        item(italic("~/.config/libvirt/libvirt.conf"), Messages.get("manual.libvirtConf"));
        item(italic("~/.config/virtloom/settings.json"), Messages.get("manual.settings"));
        item(italic("~/.local/state/virtloom/"), Messages.get("manual.logs"));
        section("EXIT STATUS");
        item(bold("0"), Messages.get("manual.status.done"));
        item(bold("1"), Messages.get("manual.status.failed"));
        item(bold("2"), Messages.get("manual.status.misused"));
        item(bold("3"), Messages.get("manual.status.stopped"));
        section("SEE ALSO", bold("virsh") + "(1), " + bold("ssh") + "(1)");
    }

    private void flag(Usage.Flag flag) {
        item(
                flag.names().stream().map(ManPage::bold).collect(Collectors.joining(", ")) + label(flag),
                flag.description());
    }

    private void section(String title, String... body) {
        lines.add(".SH " + title);
        lines.addAll(List.of(body));
    }

    private void item(String term, String description) {
        lines.addAll(List.of(".TP", term, text(description)));
    }

    private static String synopsis(Usage root, Usage command) {
        Stream<String> flags = ownFlags(command)
                .map(flag -> part(bold(flag.shortestName()) + label(flag), flag.required(), flag.repeatable()));
        Stream<String> operands = command.operands().stream()
                .map(operand -> part(italic(operand.label()), operand.required(), operand.repeatable()));
        return Stream.concat(Stream.of(bold(root.name() + " " + command.name())), Stream.concat(flags, operands))
                .collect(Collectors.joining(" "));
    }

    private static Stream<Usage.Flag> ownFlags(Usage command) {
        return command.flags().stream().filter(flag -> !flag.names().contains("--help"));
    }

    private static String part(String words, boolean required, boolean repeatable) {
        return (required ? words : "[" + words + "]") + (repeatable ? "..." : "");
    }

    private static String label(Usage.Flag flag) {
        return flag.value().map(value -> " " + italic(value.label())).orElse("");
    }

    private static String bold(String words) {
        return "\\fB" + text(words) + "\\fR";
    }

    private static String italic(String words) {
        return "\\fI" + text(words) + "\\fR";
    }

    // A line that begins with a dot or an apostrophe would be a request to roff.
    private static String text(String words) {
        String escaped = words.replace("\\", "\\e")
                .replace("-", "\\-")
                .replace("'", "\\(aq")
                .replace("~", "\\(ti")
                .codePoints()
                .mapToObj(point -> point < 128 ? Character.toString(point) : "\\[u%04X]".formatted(point))
                .collect(Collectors.joining());
        return escaped.startsWith(".") ? "\\&" + escaped : escaped;
    }
}
