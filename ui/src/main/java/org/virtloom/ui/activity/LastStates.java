package org.virtloom.ui.activity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.KnownMachine;
import org.virtloom.model.domain.DomainStatus;

/** Each host's machines as they were last seen, in a file for each host. It blocks. */
final class LastStates {
    private static final Pattern NAME = Pattern.compile("host-[\\p{XDigit}-]+\\.json");
    // On an idle host only the timestamp changes. It is saved rarely, since it is also saved on exit.
    private static final long TIME_SAVED_EVERY_MILLIS = 300_000;

    /** A host's machines, and the last time at which their states were known. */
    record Seen(Map<UUID, KnownMachine> machines, long millis) {}

    private final ActivityFolder folder;
    private final Map<String, Seen> byUri = new HashMap<>();
    private final Map<String, Long> savedMillis = new HashMap<>();
    private final Set<String> changed = new HashSet<>();

    LastStates(ActivityFolder folder) {
        this.folder = folder;
    }

    /** What this run has seen. */
    Optional<Seen> known(String uri) {
        return Optional.ofNullable(byUri.get(uri));
    }

    /** The later of what this run has seen and what is stored. */
    Optional<Seen> latest(String uri) throws IOException {
        Optional<Seen> stored = Files.notExists(fileOf(uri))
                ? Optional.empty()
                : folder.locked(() -> folder.readDocument(fileOf(uri), LastStates::read));
        return Stream.concat(known(uri).stream(), stored.stream()).max(Comparator.comparingLong(Seen::millis));
    }

    void set(String uri, Map<UUID, KnownMachine> machines, long millis) {
        byUri.put(uri, new Seen(new LinkedHashMap<>(machines), millis));
        changed.add(uri);
    }

    /** An empty value means that the machine was removed. */
    void update(String uri, Map<UUID, Optional<KnownMachine>> changes, long millis, boolean last) {
        known(uri).ifPresent(seen -> {
            changes.forEach((uuid, machine) -> seen.machines.compute(uuid, (key, before) -> machine.orElse(null)));
            byUri.put(uri, new Seen(seen.machines, millis));
            if (last || !changes.isEmpty() || millis - savedMillis.getOrDefault(uri, 0L) >= TIME_SAVED_EVERY_MILLIS) {
                changed.add(uri);
            }
        });
    }

    void save(Predicate<String> wanted) throws IOException {
        for (String uri : changed.stream().filter(wanted).toList()) {
            Seen seen = requireNonNull(byUri.get(uri));
            changed.remove(uri);
            savedMillis.put(uri, seen.millis);
            folder.locked(() -> {
                // Another instance may still be connected, and have saved newer data.
                if (folder.readDocument(fileOf(uri), root -> StoredFields.number(root, "seen"))
                        .filter(other -> other > seen.millis && other <= System.currentTimeMillis())
                        .isEmpty()) {
                    folder.writeDocument(fileOf(uri), write(uri, seen));
                }
                return Done.DONE;
            });
        }
    }

    /** The caller holds the lock. */
    void delete() throws IOException {
        for (Path file : folder.list(NAME)) {
            Files.deleteIfExists(file);
        }
    }

    private Path fileOf(String uri) {
        return folder.path.resolve("host-" + UUID.nameUUIDFromBytes(uri.getBytes(UTF_8)) + ".json");
    }

    private static JsonObject write(String uri, Seen seen) {
        JsonObject root = new JsonObject();
        root.addProperty("uri", uri);
        root.addProperty("seen", seen.millis);
        root.add("machines", StoredFields.array(seen.machines.values(), machine -> {
            JsonObject object = new JsonObject();
            object.addProperty("uuid", machine.uuid().toString());
            object.addProperty("name", machine.name());
            object.addProperty("id", machine.id());
            object.addProperty("state", machine.status().state().code());
            object.addProperty(
                    "reason", machine.status().reason().codeIn(machine.status().state()));
            return object;
        }));
        return root;
    }

    private static Seen read(JsonObject root) {
        return new Seen(
                StoredFields.list(root, "machines")
                        .map(JsonElement::getAsJsonObject)
                        .map(object -> new KnownMachine(
                                UUID.fromString(StoredFields.text(object, "uuid")),
                                StoredFields.text(object, "name"),
                                (int) StoredFields.number(object, "id"),
                                DomainStatus.of(
                                        StoredFields.number(object, "state"), StoredFields.number(object, "reason"))))
                        .collect(Collectors.toMap(KnownMachine::uuid, Function.identity())),
                StoredFields.number(root, "seen"));
    }
}
