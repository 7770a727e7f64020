package org.virtloom.model.activity;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.Text;

/**
 * One line of the activity log.
 *
 * @param record the main job or event of the entry
 * @param events the events that were part of it, oldest first
 */
public record ActivityEntry(ActivityRecord record, List<EventRecord> events) {
    public long millis() {
        return record.millis();
    }

    public Optional<JobRecord> job() {
        return record instanceof JobRecord job ? Optional.of(job) : Optional.empty();
    }

    public Optional<EventRecord> event() {
        return record instanceof EventRecord event ? Optional.of(event) : Optional.empty();
    }

    public boolean is(EventKind kind) {
        return record instanceof EventRecord event && event.kind() == kind;
    }

    /** The hosts that took part. A migration has two. */
    public List<HostRef> hosts() {
        Map<String, HostRef> byUri = new LinkedHashMap<>();
        record.hosts().forEach(host -> byUri.putIfAbsent(host.uri(), host));
        events.forEach(event -> byUri.putIfAbsent(event.host().uri(), event.host()));
        return List.copyOf(byUri.values());
    }

    public boolean concerns(String hostUri) {
        return record.hosts().stream().anyMatch(host -> host.uri().equals(hostUri))
                || events.stream().anyMatch(event -> event.host().uri().equals(hostUri));
    }

    public String machineName() {
        return record.machine()
                .map(MachineRef::name)
                .filter(name -> !name.isEmpty())
                .orElseGet(() -> events.isEmpty() ? "" : events.get(0).machineName());
    }

    public Source source() {
        if (record instanceof EventRecord event) {
            if (event.wasFound()) {
                return Source.NOT_CONNECTED;
            }
            return is(EventKind.HOST_CONNECTED) || is(EventKind.HOST_DISCONNECTED) ? Source.WINDOW : Source.ELSEWHERE;
        }
        return job().orElseThrow().source();
    }

    public Text title() {
        if (record instanceof EventRecord event) {
            return event.wasFound() ? Text.named("activity.found", event.kind()).orElse(words(event)) : words(event);
        }
        return Text.verbatim(job().orElseThrow().title());
    }

    /** More details about the entry; may be empty. */
    public Text message() {
        if (record instanceof EventRecord event) {
            return event.wasFound()
                    ? Text.of("activity.between", time(event.sinceMillis().orElseThrow()), time(event.millis()))
                    : Text.NONE;
        }
        return Text.sentences(
                Text.verbatim(job().orElseThrow().message()),
                answer().map(late -> Text.of("activity.answered", words(late), time(late.millis())))
                        .orElse(Text.NONE));
    }

    /**
     * How long the job took, or for how long an error repeated. For a shutdown it includes the time that the guest
     * took.
     */
    public OptionalLong durationMillis() {
        if (record instanceof JobRecord job) {
            return job.outcome().filter(kind -> kind != Outcome.Kind.UNKNOWN).isEmpty()
                            || job.endMillis() == job.millis()
                    ? OptionalLong.empty()
                    : OptionalLong.of(
                            Math.max(0, answer().map(EventRecord::millis).orElse(job.endMillis()) - millis()));
        }
        return events.stream()
                .filter(event -> event.kind() == EventKind.IO_ERROR)
                .mapToLong(event -> event.millis() - millis())
                .max();
    }

    public boolean isTrouble() {
        return record instanceof EventRecord event
                ? event.kind().isTrouble()
                : job().flatMap(JobRecord::outcome)
                        .filter(kind -> kind != Outcome.Kind.SUCCEEDED && kind != Outcome.Kind.CANCELLED)
                        .isPresent();
    }

    /** The event with which the guest responded to a request after the job had ended. */
    private Optional<EventRecord> answer() {
        return job().filter(job -> !job.isRunning())
                .flatMap(job -> events.stream()
                        .filter(event -> JobClaim.isUpToTheGuest(event.kind()) && event.millis() > job.endMillis())
                        .reduce((earlier, later) -> later));
    }

    private static Text words(EventRecord event) {
        return Text.named("activity.event", event.kind(), event.detail());
    }

    private static DateAndTime time(long millis) {
        return new DateAndTime(Instant.ofEpochMilli(millis));
    }
}
