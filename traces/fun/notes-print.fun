-- print writes its argument and gives it back, so 4 appears while (□ + 5) is still
-- waiting.
print(4) + 5;;
