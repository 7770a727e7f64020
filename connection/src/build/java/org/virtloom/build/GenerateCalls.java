package org.virtloom.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the table of calls into records with their codecs. The build runs it as a single source file. */
public final class GenerateCalls {
    private static final String PACKAGE = "org.virtloom.connection.calls";
    private static final String HEADER = """
            // Generated from src/main/rpc. Change the table, not this file.
            package %s;

            import org.jspecify.annotations.Nullable;
            import org.virtloom.connection.wire.*;

            """.formatted(PACKAGE);
    private static final Pattern ENTRY =
            Pattern.compile("(?<kind>struct|event|read|write)(?: (?<pace>slow|waits|urgent))?(?<stream> stream)?"
                    + "(?: (?<driver>storage|network|nodedev|interface|secret|nwfilter))?"
                    + "(?: (?<number>\\d+))? (?<name>\\w+)"
                    + "\\((?<fields>[^)]*)\\)(?: -> (?:\\((?<replyFields>[^)]*)\\)|(?<replyType>\\S+)))?");
    private static final Pattern FIELD = Pattern.compile("(\\w+): (\\S+)(?: = (\\S+))?");
    private static final Pattern SECONDARY_OBJECT =
            Pattern.compile("\\b(Pool|Volume|Network|Port|Interface|Secret|Filter|Binding)Ref\\b");
    private static final Pattern SIZED = Pattern.compile("(\\w+)\\[(\\d+)\\]");

    /** A wire type: its Java names, the expression that reads it from "in", and a format that writes it to "out". */
    private record Type(String plain, String boxed, String read, String write) {}

    private record Field(String name, Type type, Optional<String> constant) {
        boolean isComponent() {
            return !name.equals("_") && constant.isEmpty();
        }
    }

    private final Map<String, String> sources = new TreeMap<>();
    private final Map<String, String> numbers = new HashMap<>();
    private final List<String> eventCases = new ArrayList<>();

    private GenerateCalls() {}

    public static void main(String[] arguments) throws IOException {
        GenerateCalls generator = new GenerateCalls();
        StringBuilder table = new StringBuilder();
        try (Stream<Path> files = Files.list(Path.of(arguments[0]))) {
            for (Path file : files.filter(path -> path.toString().endsWith(".calls"))
                    .sorted()
                    .toList()) {
                table.append(Files.readString(file)).append('\n');
            }
        }
        table.toString()
                .replaceAll("\\R +", " ")
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .forEach(generator::addEntry);
        generator.addEventTypes();
        generator.writeTo(Path.of(arguments[1], PACKAGE.split("\\.")));
    }

    private void addEntry(String line) {
        Matcher entry = match(ENTRY, line);
        String name = entry.group("name");
        String number = entry.group("number");
        if (sources.containsKey(name) || (number != null && numbers.put(number, name) != null)) {
            throw new IllegalArgumentException("Name or number used twice: " + line);
        }
        List<Field> fields = fields(entry.group("fields"));
        switch (entry.group("kind")) {
            case "struct" -> sources.put(name, record(name, fields, "", reader(name, fields) + structWriter(fields)));
            case "event" -> {
                boolean ofDomain =
                        fields.stream().anyMatch(field -> field.name().equals("domain"));
                sources.put(name, record(name, fields, ofDomain ? "DomainEvent" : "Event", reader(name, fields)));
                eventCases.add("            case %s -> %s.read(in);\n".formatted(number, name));
            }
            default -> sources.put(name, call(entry, fields));
        }
    }

    private static String call(Matcher entry, List<Field> fields) {
        String name = entry.group("name");
        List<Field> reply = entry.group("replyType") != null
                ? fields("reply: " + entry.group("replyType"))
                : fields(entry.group("replyFields"));
        List<Field> kept = reply.stream().filter(Field::isComponent).toList();
        String replyType = kept.isEmpty() ? "Done" : kept.get(0).type().boxed();
        String result = kept.isEmpty() ? "Done.DONE" : kept.get(0).name();
        String nested = "";
        if (kept.size() > 1) {
            replyType = name + ".Reply";
            result = construction("Reply", reply);
            nested = record("Reply", reply, "", "").indent(4);
        } else if (replyType.contains("@Nullable ")) {
            replyType = "java.util.Optional<" + replyType.replace("@Nullable ", "") + ">";
            result = "java.util.Optional.ofNullable(" + result + ")";
        }
        String body = """
                    @Override public int procedure() { return %s; }
                    @Override public boolean writes() { return %s; }
                    @Override public Pace pace() { return Pace.%s; }
                    @Override public java.util.Optional<SecondaryDriver> secondaryDriver() { return java.util.Optional.%s; }
                    @Override public java.util.Optional<java.util.UUID> guest() { return java.util.Optional.%s; }
                    @Override public void writeArguments(XdrWriter out) {
                %s    }
                    @Override public %s readReply(XdrReader in) throws WireException {
                %s        return %s;
                    }
                """.formatted(
                entry.group("number"),
                entry.group("kind").equals("write"),
                entry.group("pace") == null ? "QUICK" : entry.group("pace").toUpperCase(Locale.ROOT),
                secondaryDriver(entry),
                guest(entry),
                writes(fields),
                replyType,
                reads(reply),
                result);
        return record(
                name,
                fields,
                (entry.group("stream") != null ? "StreamCall<" : "Call<") + replyType + ">",
                nested + body);
    }

    private static String secondaryDriver(Matcher entry) {
        if (entry.group("driver") != null) {
            return "of(SecondaryDriver." + entry.group("driver").toUpperCase(Locale.ROOT) + ")";
        }
        if (SECONDARY_OBJECT.matcher(entry.group()).find()) {
            throw new IllegalArgumentException("This call must name its driver: " + entry.group());
        }
        return "empty()";
    }

    private static String guest(Matcher entry) {
        String first = entry.group("fields").split(",", -1)[0];
        return switch (first) {
            case "domain: DomainRef" -> "of(domain.uuid())";
            case "snapshot: SnapshotRef" -> "of(snapshot.domain().uuid())";
            case "checkpoint: CheckpointRef" -> "of(checkpoint.domain().uuid())";
            default -> "empty()";
        };
    }

    private void addEventTypes() {
        sources.put("DomainEvent", "public interface DomainEvent extends Event {\n    DomainRef domain();\n}\n");
        sources.put("Events", """
                public final class Events {
                    private Events() {}
                    public static @Nullable Event read(int procedure, XdrReader in) throws WireException {
                        return switch (procedure) {
                %s            default -> null;
                        };
                    }
                }
                """.formatted(String.join("", eventCases)));
    }

    private static String record(String name, List<Field> fields, String parent, String body) {
        String components = fields.stream()
                .filter(Field::isComponent)
                .map(field -> field.type().plain() + " " + field.name())
                .collect(Collectors.joining(", "));
        return "public record %s(%s)%s {\n%s}\n"
                .formatted(name, components, parent.isEmpty() ? "" : " implements " + parent, body);
    }

    private static String reader(String name, List<Field> fields) {
        return "    public static %s read(XdrReader in) throws WireException {\n%s        return %s;\n    }\n"
                .formatted(name, reads(fields), construction(name, fields));
    }

    // A struct with skipped fields cannot be written back.
    private static String structWriter(List<Field> fields) {
        boolean whole = fields.stream().noneMatch(field -> field.name().equals("_"));
        return whole ? "    public void write(XdrWriter out) {\n" + writes(fields) + "    }\n" : "";
    }

    private static String construction(String name, List<Field> fields) {
        return fields.stream()
                .filter(Field::isComponent)
                .map(Field::name)
                .collect(Collectors.joining(", ", "new " + name + "(", ")"));
    }

    private static String reads(List<Field> fields) {
        return fields.stream()
                .map(field -> (field.isComponent() ? field.type().plain() + " " + field.name() + " = " : "")
                        + field.type().read() + ";")
                .map(statement -> statement.indent(8))
                .collect(Collectors.joining());
    }

    private static String writes(List<Field> fields) {
        return fields.stream()
                .map(field -> field.constant().equals(Optional.of("null"))
                        ? "out.writeBool(false)"
                        : field.type().write().formatted(field.constant().orElse(field.name())))
                .map(statement -> (statement + ";").indent(8))
                .collect(Collectors.joining());
    }

    private static List<Field> fields(String list) {
        if (list == null || list.isBlank()) {
            return List.of();
        }
        return Stream.of(list.split(",", -1))
                .map(text -> match(FIELD, text.strip()))
                .map(field -> new Field(field.group(1), type(field.group(2)), Optional.ofNullable(field.group(3))))
                .toList();
    }

    private static Type type(String text) {
        if (text.endsWith("?")) {
            Type inner = type(text.substring(0, text.length() - 1));
            String name = inner.boxed().replaceFirst("(\\w+)$", "@Nullable $1");
            return new Type(
                    name,
                    name,
                    "in.readOptional(() -> " + inner.read() + ")",
                    "out.writeOptional(%s, present -> " + inner.write().formatted("present") + ")");
        }
        Matcher sized = SIZED.matcher(text);
        if (sized.matches()) {
            return sizedType(sized.group(1), sized.group(2));
        }
        return switch (text) {
            case "int" -> new Type("int", "Integer", "in.readInt()", "out.writeInt(%s)");
            case "long" -> new Type("long", "Long", "in.readLong()", "out.writeLong(%s)");
            case "bool" -> new Type("boolean", "Boolean", "in.readBool()", "out.writeBool(%s)");
            case "string" -> new Type("String", "String", "in.readString()", "out.writeString(%s)");
            case "uuid" -> new Type("java.util.UUID", "java.util.UUID", "in.readUuid()", "out.writeUuid(%s)");
            default -> new Type(text, text, text + ".read(in)", "%s.write(out)");
        };
    }

    private static Type sizedType(String element, String limit) {
        String params = "org.virtloom.model.params.TypedParams";
        return switch (element) {
            case "bytes" ->
                new Type("byte[]", "byte[]", "in.readBytes(" + limit + ")", "out.writeBytes(%s, " + limit + ")");
            case "chars" -> new Type("String", "String", "in.readChars(" + limit + ")", "%s");
            case "params" ->
                new Type(
                        params,
                        params,
                        "TypedParamsCodec.read(in, " + limit + ")",
                        "TypedParamsCodec.write(out, %s, " + limit + ")");
            default -> {
                Type item = type(element);
                String list = "java.util.List<" + item.boxed() + ">";
                yield new Type(
                        list,
                        list,
                        "in.readList(" + limit + ", () -> " + item.read() + ")",
                        "out.writeList(%s, " + limit + ", item -> "
                                + item.write().formatted("item") + ")");
            }
        };
    }

    private static Matcher match(Pattern pattern, String text) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.matches()) {
            throw new IllegalArgumentException("Cannot read this part of the table: " + text);
        }
        return matcher;
    }

    // Unchanged files keep their times, so that the module is not compiled again for nothing.
    private void writeTo(Path folder) throws IOException {
        Files.createDirectories(folder);
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                if (!sources.containsKey(file.getFileName().toString().replace(".java", ""))) {
                    Files.delete(file);
                }
            }
        }
        for (Map.Entry<String, String> source : sources.entrySet()) {
            Path file = folder.resolve(source.getKey() + ".java");
            String text = HEADER + source.getValue();
            if (!Files.exists(file) || !Files.readString(file).equals(text)) {
                Files.writeString(file, text);
            }
        }
    }
}
