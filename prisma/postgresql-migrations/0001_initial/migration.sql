-- CreateTable
CREATE TABLE "Event" (
    "id" BIGSERIAL NOT NULL,
    "type" TEXT NOT NULL,
    "crossing" TEXT,
    "at" BIGINT NOT NULL,
    "receivedAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "Event_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Watch" (
    "crossing" TEXT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "Watch_pkey" PRIMARY KEY ("crossing")
);

-- CreateTable
CREATE TABLE "Alarm" (
    "id" TEXT NOT NULL,
    "crossing" TEXT,
    "kind" TEXT NOT NULL,
    "raisedAt" BIGINT NOT NULL,
    "announcedAt" BIGINT,
    "closedAt" BIGINT,
    "count" INTEGER NOT NULL,
    "chattering" BOOLEAN NOT NULL,
    "data" TEXT NOT NULL,
    "repair" TEXT,

    CONSTRAINT "Alarm_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Closure" (
    "id" BIGSERIAL NOT NULL,
    "crossing" TEXT NOT NULL,
    "startedAt" BIGINT NOT NULL,
    "barriersDownMs" BIGINT,
    "securedMs" BIGINT,
    "trainMs" BIGINT,
    "timer1Ms" BIGINT,
    "openMs" BIGINT,
    "pauseMs" BIGINT,
    "verdicts" TEXT NOT NULL,

    CONSTRAINT "Closure_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Finding" (
    "id" BIGSERIAL NOT NULL,
    "crossing" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "at" BIGINT NOT NULL,
    "measuredMs" BIGINT,
    "limitMs" BIGINT,

    CONSTRAINT "Finding_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Checkpoint" (
    "eventId" BIGINT NOT NULL,
    "at" BIGINT NOT NULL,
    "watches" BYTEA NOT NULL,

    CONSTRAINT "Checkpoint_pkey" PRIMARY KEY ("eventId")
);

-- CreateTable
CREATE TABLE "Command" (
    "id" TEXT NOT NULL,
    "crossing" TEXT NOT NULL,
    "requestedAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "Command_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Visitor" (
    "passageId" TEXT NOT NULL,
    "notedAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "Visitor_pkey" PRIMARY KEY ("passageId")
);

-- CreateTable
CREATE TABLE "Crossing" (
    "id" TEXT NOT NULL,
    "retiredAt" BIGINT,
    "data" TEXT NOT NULL,

    CONSTRAINT "Crossing_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "User" (
    "name" TEXT NOT NULL,
    "roles" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL,
    "disabled" BOOLEAN NOT NULL DEFAULT false,
    "generation" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "User_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "Session" (
    "tokenHash" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "generation" INTEGER NOT NULL,
    "lastUsedAt" BIGINT NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("tokenHash")
);

-- CreateTable
CREATE TABLE "Token" (
    "name" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "createdBy" TEXT NOT NULL,
    "createdAt" BIGINT NOT NULL,

    CONSTRAINT "Token_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "Setting" (
    "key" TEXT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "Setting_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Call" (
    "id" TEXT NOT NULL,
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
    "problem" TEXT,

    CONSTRAINT "Call_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Leftover" (
    "id" TEXT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "Leftover_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Device" (
    "crossing" TEXT NOT NULL,
    "passwordHash" TEXT,
    "oldPasswordHash" TEXT,
    "oldUntil" BIGINT,
    "disabled" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Device_pkey" PRIMARY KEY ("crossing")
);

-- CreateTable
CREATE TABLE "Installation" (
    "id" TEXT NOT NULL,
    "demo" BOOLEAN NOT NULL DEFAULT false,
    "journalSerial" BIGINT NOT NULL DEFAULT 0,
    "eventsSinceCheckpoint" INTEGER NOT NULL DEFAULT 0,
    "checkpointAt" BIGINT NOT NULL DEFAULT 0,
    "statusesPrunedTo" BIGINT NOT NULL DEFAULT 0,
    "eventsPrunedTo" BIGINT NOT NULL DEFAULT 0,
    "term" INTEGER NOT NULL DEFAULT 0,
    "directoryRevision" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "Installation_pkey" PRIMARY KEY ("id")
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

