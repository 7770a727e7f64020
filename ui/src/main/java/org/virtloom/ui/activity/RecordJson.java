package org.virtloom.ui.activity;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.virtloom.model.activity.ActivityRecord;
import org.virtloom.model.activity.EventRecord;
import org.virtloom.model.activity.ExpectedEvents;
import org.virtloom.model.activity.HostRef;
import org.virtloom.model.activity.JobRecord;
import org.virtloom.model.activity.MachineRef;
import org.virtloom.model.activity.Source;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Words;

/** A record as one line of JSON. Each line has its version, so that any of them can be read without the others. */
final class RecordJson {
    static final String START = "{\"v\":";

    // Thousands of records name the same few hosts and machines.
    private final Map<HostRef, HostRef> hosts = new HashMap<>();
    private final Map<MachineRef, Optional<MachineRef>> machines = new HashMap<>();
    private final Map<String, String> writers = new HashMap<>();

    static String write(ActivityRecord record) {
        JsonObject line = new JsonObject();
        line.addProperty("v", ActivityFolder.VERSION);
        line.addProperty("id", record.id());
        line.addProperty("writer", record.writer());
        line.addProperty("time", record.millis());
        line.add("hosts", StoredFields.array(record.hosts(), RecordJson::write));
        record.machine().ifPresent(machine -> {
            line.addProperty("uuid", machine.uuid().toString());
            line.addProperty("name", machine.name());
        });
        if (record instanceof EventRecord event) {
            line.add("event", word(event.kind()));
            addUnlessEmpty(line, "detail", event.detail());
            event.sinceMillis().ifPresent(since -> line.addProperty("since", since));
        } else if (record instanceof JobRecord job) {
            addJob(line, job);
        }
        return line.toString();
    }

    /** Empty for a line of a newer version. A damaged one is a {@link JsonParseException}. */
    Optional<ActivityRecord> read(String text) {
        try {
            JsonObject line = JsonParser.parseString(text).getAsJsonObject();
            return StoredFields.number(line, "v") > ActivityFolder.VERSION ? Optional.empty() : Optional.of(read(line));
        } catch (IllegalStateException | IllegalArgumentException damage) {
            throw new JsonParseException(damage);
        }
    }

    private static void addJob(JsonObject line, JobRecord job) {
        line.addProperty("job", job.title());
        line.add("source", word(job.source()));
        addUnlessEmpty(line, "plan", job.plan());
        line.addProperty("end", job.endMillis());
        if (job.backup()) {
            line.addProperty("backup", true);
        }
        job.outcome().ifPresent(kind -> line.add("outcome", word(kind)));
        addUnlessEmpty(line, "message", job.message());
        line.add("expects", StoredFields.array(job.expected().entrySet(), each -> {
            JsonObject events = new JsonObject();
            events.addProperty("uuid", each.getKey().toString());
            events.add("due", StoredFields.array(each.getValue().due(), RecordJson::word));
            events.add(
                    "possible", StoredFields.array(new TreeSet<>(each.getValue().possible()), RecordJson::word));
            return events;
        }));
    }

    private ActivityRecord read(JsonObject line) {
        String id = StoredFields.text(line, "id");
        String writer = writers.computeIfAbsent(StoredFields.text(line, "writer"), Function.identity());
        long millis = StoredFields.number(line, "time");
        List<HostRef> places = StoredFields.list(line, "hosts")
                .map(JsonElement::getAsJsonObject)
                .map(host -> hosts.computeIfAbsent(
                        new HostRef(StoredFields.text(host, "uri"), StoredFields.text(host, "name")),
                        Function.identity()))
                .toList();
        Optional<MachineRef> machine = line.has("uuid")
                ? machines.computeIfAbsent(new MachineRef(uuidOf(line), StoredFields.text(line, "name")), Optional::of)
                : Optional.empty();
        if (line.has("event")) {
            return new EventRecord(
                    id,
                    writer,
                    millis,
                    line.has("since") ? OptionalLong.of(StoredFields.number(line, "since")) : OptionalLong.empty(),
                    places.stream().findFirst().orElseThrow(() -> new JsonParseException("hosts")),
                    machine,
                    StoredFields.constant(line.get("event"), EventKind.class),
                    StoredFields.optionalText(line, "detail"));
        }
        return new JobRecord(
                id,
                writer,
                StoredFields.constant(line.get("source"), Source.class),
                StoredFields.optionalText(line, "plan"),
                millis,
                StoredFields.number(line, "end"),
                places,
                machine,
                StoredFields.text(line, "job"),
                StoredFields.flag(line, "backup"),
                Optional.ofNullable(line.get("outcome")).map(word -> StoredFields.constant(word, Outcome.Kind.class)),
                StoredFields.optionalText(line, "message"),
                StoredFields.list(line, "expects")
                        .map(JsonElement::getAsJsonObject)
                        .collect(Collectors.toUnmodifiableMap(
                                RecordJson::uuidOf,
                                events -> new ExpectedEvents(
                                        kinds(events, "due"), Set.copyOf(kinds(events, "possible"))))));
    }

    private static List<EventKind> kinds(JsonObject object, String key) {
        return StoredFields.list(object, key)
                .map(word -> StoredFields.constant(word, EventKind.class))
                .toList();
    }

    private static UUID uuidOf(JsonObject object) {
        return UUID.fromString(StoredFields.text(object, "uuid"));
    }

    private static JsonElement write(HostRef host) {
        JsonObject object = new JsonObject();
        object.addProperty("uri", host.uri());
        object.addProperty("name", host.name());
        return object;
    }

    private static JsonElement word(Enum<?> constant) {
        return new JsonPrimitive(Words.of(constant));
    }

    private static void addUnlessEmpty(JsonObject line, String key, String text) {
        if (!text.isEmpty()) {
            line.addProperty(key, text);
        }
    }
}
