-- It only adds, so that a running 0.2.0 can go on while its standby is upgraded.
ALTER TABLE "Call" ADD COLUMN "faultId" TEXT;
ALTER TABLE "Call" ADD COLUMN "answerKey" TEXT;
ALTER TABLE "Token" ADD COLUMN "scopes" TEXT NOT NULL DEFAULT '';

CREATE TABLE "Fault" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "crossing" TEXT NOT NULL,
    "openedAt" BIGINT NOT NULL,
    "closedAt" BIGINT,
    "causeCode" TEXT,
    "data" TEXT NOT NULL
);

CREATE INDEX "Fault_openedAt_id_idx" ON "Fault"("openedAt", "id");
CREATE INDEX "Fault_crossing_openedAt_id_idx" ON "Fault"("crossing", "openedAt", "id");
CREATE INDEX "Fault_closedAt_openedAt_id_idx" ON "Fault"("closedAt", "openedAt", "id");
CREATE INDEX "Fault_causeCode_openedAt_id_idx" ON "Fault"("causeCode", "openedAt", "id");
