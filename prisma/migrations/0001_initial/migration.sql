-- CreateTable
CREATE TABLE "Event" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "type" TEXT NOT NULL,
    "crossing" TEXT,
    "at" BIGINT NOT NULL,
    "receivedAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Watch" (
    "crossing" TEXT NOT NULL PRIMARY KEY,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Alarm" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "crossing" TEXT,
    "kind" TEXT NOT NULL,
    "raisedAt" BIGINT NOT NULL,
    "announcedAt" BIGINT,
    "closedAt" BIGINT,
    "count" INTEGER NOT NULL,
    "chattering" BOOLEAN NOT NULL,
    "data" TEXT NOT NULL,
    "repair" TEXT
);

-- CreateTable
CREATE TABLE "Closure" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "crossing" TEXT NOT NULL,
    "startedAt" BIGINT NOT NULL,
    "barriersDownMs" BIGINT,
    "securedMs" BIGINT,
    "trainMs" BIGINT,
    "timer1Ms" BIGINT,
    "openMs" BIGINT,
    "pauseMs" BIGINT,
    "verdicts" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Finding" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "crossing" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "at" BIGINT NOT NULL,
    "measuredMs" BIGINT,
    "limitMs" BIGINT
);

-- CreateTable
CREATE TABLE "Checkpoint" (
    "eventId" BIGINT NOT NULL PRIMARY KEY,
    "at" BIGINT NOT NULL,
    "watches" BLOB NOT NULL
);

-- CreateTable
CREATE TABLE "Command" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "crossing" TEXT NOT NULL,
    "requestedAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Visitor" (
    "passageId" TEXT NOT NULL PRIMARY KEY,
    "notedAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Crossing" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "retiredAt" BIGINT,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "User" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "roles" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL,
    "disabled" BOOLEAN NOT NULL DEFAULT false,
    "generation" INTEGER NOT NULL DEFAULT 0
);

-- CreateTable
CREATE TABLE "Session" (
    "tokenHash" TEXT NOT NULL PRIMARY KEY,
    "user" TEXT NOT NULL,
    "generation" INTEGER NOT NULL,
    "lastUsedAt" BIGINT NOT NULL
);

-- CreateTable
CREATE TABLE "Token" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "tokenHash" TEXT NOT NULL,
    "createdBy" TEXT NOT NULL,
    "createdAt" BIGINT NOT NULL
);

-- CreateTable
CREATE TABLE "Setting" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Call" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "key" TEXT,
    "recipient" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "alarmId" TEXT,
    "crossing" TEXT,
    "kind" TEXT,
    "at" BIGINT NOT NULL,
    "dueAt" BIGINT NOT NULL,
    "state" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL,
    "problem" TEXT
);

-- CreateTable
CREATE TABLE "Leftover" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Device" (
    "crossing" TEXT NOT NULL PRIMARY KEY,
    "passwordHash" TEXT,
    "oldPasswordHash" TEXT,
    "oldUntil" BIGINT,
    "disabled" BOOLEAN NOT NULL DEFAULT false
);

-- CreateTable
CREATE TABLE "Installation" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "demo" BOOLEAN NOT NULL DEFAULT false,
    "journalSerial" BIGINT NOT NULL DEFAULT 0,
    "eventsSinceCheckpoint" INTEGER NOT NULL DEFAULT 0,
    "checkpointAt" BIGINT NOT NULL DEFAULT 0,
    "statusesPrunedTo" BIGINT NOT NULL DEFAULT 0,
    "eventsPrunedTo" BIGINT NOT NULL DEFAULT 0,
    "term" INTEGER NOT NULL DEFAULT 0,
    "directoryRevision" INTEGER NOT NULL DEFAULT 0
);

-- CreateIndex
CREATE INDEX "Event_type_at_id_idx" ON "Event"("type", "at", "id");

-- CreateIndex
CREATE INDEX "Event_crossing_type_at_id_idx" ON "Event"("crossing", "type", "at", "id");

-- CreateIndex
CREATE INDEX "Event_crossing_id_idx" ON "Event"("crossing", "id");

-- CreateIndex
CREATE INDEX "Alarm_raisedAt_id_idx" ON "Alarm"("raisedAt", "id");

-- CreateIndex
CREATE INDEX "Alarm_crossing_raisedAt_id_idx" ON "Alarm"("crossing", "raisedAt", "id");

-- CreateIndex
CREATE INDEX "Alarm_kind_raisedAt_id_idx" ON "Alarm"("kind", "raisedAt", "id");

-- CreateIndex
CREATE INDEX "Alarm_announcedAt_idx" ON "Alarm"("announcedAt");

-- CreateIndex
CREATE INDEX "Alarm_closedAt_idx" ON "Alarm"("closedAt");

-- CreateIndex
CREATE INDEX "Closure_startedAt_id_idx" ON "Closure"("startedAt", "id");

-- CreateIndex
CREATE INDEX "Closure_charts_idx" ON "Closure"("crossing", "startedAt", "id", "barriersDownMs", "securedMs", "trainMs", "timer1Ms", "openMs", "verdicts");

-- CreateIndex
CREATE INDEX "Finding_at_id_idx" ON "Finding"("at", "id");

-- CreateIndex
CREATE INDEX "Finding_crossing_at_id_idx" ON "Finding"("crossing", "at", "id");

-- CreateIndex
CREATE INDEX "Finding_kind_at_id_idx" ON "Finding"("kind", "at", "id");

-- CreateIndex
CREATE INDEX "Checkpoint_at_eventId_idx" ON "Checkpoint"("at", "eventId");

-- CreateIndex
CREATE INDEX "Command_requestedAt_id_idx" ON "Command"("requestedAt", "id");

-- CreateIndex
CREATE INDEX "Command_crossing_requestedAt_id_idx" ON "Command"("crossing", "requestedAt", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Call_key_key" ON "Call"("key");

-- CreateIndex
CREATE INDEX "Call_state_recipient_dueAt_idx" ON "Call"("state", "recipient", "dueAt");

-- CreateIndex
CREATE INDEX "Call_alarmId_idx" ON "Call"("alarmId");

-- CreateIndex
CREATE INDEX "Call_at_id_idx" ON "Call"("at", "id");

