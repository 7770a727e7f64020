package org.virtloom.model.activity;

/** Where jobs are recorded. Any thread may use it, and it never blocks. */
public interface ActivitySink {
    ActivitySink NONE = new ActivitySink() {
        @Override
        public String writer() {
            return "";
        }

        @Override
        public Source source() {
            return Source.COMMAND;
        }

        @Override
        public void put(ActivityRecord record) {}
    };

    /** Names this running copy. */
    String writer();

    /** What this copy's jobs come from. */
    Source source();

    void put(ActivityRecord record);
}
