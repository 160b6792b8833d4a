// What the page opens on. Several passes have work in it, and `check` has one finding.
export const SAMPLE = `/* Paste, type or drop a stylesheet here. */
.card {
  margin-top: 0px;
  margin-right: auto;
  margin-bottom: 1.50rem;
  margin-left: auto;
  width: calc(2 * 160px);
  color: rgb(255, 255, 255);
  background: linear-gradient(to bottom, #336699 0%, #000000 100%);
  transition: opacity 300ms cubic-bezier(0.25, 0.1, 0.25, 1);
}

.card__title {
  font-weight: bold;
  letter-spaceing: 0.02em;
}

.button {
  padding: 8px 16px 8px 16px;
  border-radius: 4px;

  &:hover {
    color: hsl(0, 100%, 50%);
  }
}

.tag {
  display: inline flex;
  user-select: none;
}

.badge {
  display: inline flex;
  user-select: none;
}

@media (min-width: 768px) {
  .card { width: 50.0%; }
}

@media (min-width: 768px) {
  .button { padding: 12px 24px; }
}
`;
