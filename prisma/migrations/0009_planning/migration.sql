ALTER TABLE "Call" ADD COLUMN "letter" TEXT;

CREATE TABLE "Plan" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "endsAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL
);

CREATE TABLE "Visit" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "crossing" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "at" BIGINT NOT NULL,
    "data" TEXT NOT NULL
);

CREATE INDEX "Visit_at_id_idx" ON "Visit"("at", "id");
CREATE INDEX "Visit_crossing_kind_at_idx" ON "Visit"("crossing", "kind", "at");
