theory Importer imports Noisy begin end
