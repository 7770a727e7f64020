package org.virtloom.ui.cli.manual;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command as the man page and the shells describe it. Hidden commands and options are left out. */
record Usage(String name, String description, List<Flag> flags, List<Operand> operands, List<Usage> commands) {

    /** What a shell can offer for a value. It never connects to a host, so it offers no machines' names. */
    enum Offer {
        NOTHING,
        ALIASES,
        FILES,
        CHOICES
    }

    record Value(String label, Offer offer, List<String> choices) {}

    record Flag(List<String> names, Optional<Value> value, String description, boolean required, boolean repeatable) {

        /** The one that a synopsis shows. */
        String shortestName() {
            return names.stream().min(Comparator.comparingInt(String::length)).orElseThrow();
        }
    }

    record Operand(String label, String description, boolean required, boolean repeatable) {}

    static Usage of(CommandSpec command) {
        return new Usage(
                command.name(),
                sentences(command.usageMessage().description()),
                command.options().stream()
                        .filter(option -> !option.hidden())
                        .map(Usage::flag)
                        .toList(),
                command.positionalParameters().stream()
                        .filter(operand -> !operand.hidden())
                        .map(operand -> new Operand(
                                operand.paramLabel(),
                                sentences(operand.description()),
                                operand.arity().min() > 0,
                                operand.isMultiValue()))
                        .toList(),
                command.subcommands().values().stream()
                        .map(CommandLine::getCommandSpec)
                        .filter(each -> !each.usageMessage().hidden())
                        .map(Usage::of)
                        .toList());
    }

    private static Flag flag(OptionSpec option) {
        return new Flag(
                List.of(option.names()),
                option.arity().max() == 0 ? Optional.empty() : Optional.of(value(option)),
                sentences(option.description()),
                option.required(),
                option.isMultiValue() && option.arity().max() > 0);
    }

    private static Value value(ArgSpec option) {
        List<String> choices = new ArrayList<>();
        if (option.completionCandidates() != null) {
            option.completionCandidates().forEach(choices::add);
        }
        if (!choices.isEmpty()) {
            return new Value(option.paramLabel(), Offer.CHOICES, choices);
        }
        Offer offer = option.auxiliaryTypes()[0] == Path.class ? Offer.FILES : Offer.NOTHING;
        return new Value(option.paramLabel(), option.paramLabel().equals("URI") ? Offer.ALIASES : offer, choices);
    }

    // picocli's texts are format strings.
    private static String sentences(String[] lines) {
        return String.join(" ", lines)
                .replace("%n", " ")
                .replace("%%", "%")
                .replaceAll("\\s+", " ")
                .strip();
    }
}
