-- It only adds, so that a running 0.2.0 can go on while its standby is upgraded.
ALTER TABLE "Call" ADD COLUMN "letter" TEXT;

CREATE TABLE "Plan" (
    "id" TEXT NOT NULL,
    "endsAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "Plan_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Visit" (
    "id" TEXT NOT NULL,
    "crossing" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "at" BIGINT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "Visit_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Visit_at_id_idx" ON "Visit"("at", "id");
CREATE INDEX "Visit_crossing_kind_at_idx" ON "Visit"("crossing", "kind", "at");
