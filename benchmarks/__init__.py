"""What docs/performance.md and docs/feedback.md report. Run: python -m benchmarks"""
