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

    /** Identifies this Virtloom process. */
    String writer();

    /** The source that is recorded for this process's jobs. */
    Source source();

    void put(ActivityRecord record);
}
